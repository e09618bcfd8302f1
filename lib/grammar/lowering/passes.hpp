// The passes of `lower`, in their order.
#pragma once

#include "grammar/lowered.hpp"
#include "grammar/lowering/first_chars.hpp"
#include "grammar/model.hpp"

namespace coppice::internal {

Lowered expand_rules(const Model& model);
void merge_label_filters(Lowered& grammar);
void drop_unproductive(Lowered& grammar);
void find_nullable(Lowered& grammar);
void find_first_tokens(Lowered& grammar);
void find_cycles(Lowered& grammar);
void find_restricted_edges(Lowered& grammar);
void find_single_nodes(Lowered& grammar);
void find_refused_tokens(Lowered& grammar, const FirstChars& first);
void find_dead_ends(Lowered& grammar);
void find_next_chars(Lowered& grammar, const FirstChars& first);

// By token, the tokens that can follow it.
std::vector<BitSet> following_tokens(const Lowered& grammar);

}  // namespace coppice::internal
