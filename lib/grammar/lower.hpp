// From a checked grammar to plain productions.
#pragma once

#include "grammar/lowered.hpp"
#include "grammar/model.hpp"

namespace coppice::internal {

// Throws GrammarError if the grammar has more kinds of node, or fields, than a tree can number.
Lowered lower(const Model& model);

// The last part of that, for a grammar whose productions or tokens have been changed since.
void analyse(Lowered& grammar);

}  // namespace coppice::internal
