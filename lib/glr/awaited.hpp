// What some states wait for.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/lowered.hpp"
#include "tables/state.hpp"

namespace coppice::internal {

// The tokens that any of the states can take, and kEndToken if the input may end there.
BitSet awaited_tokens(const std::vector<const State*>& states);

// The named rules, looking through helpers, hidden rules and guards. Those with most first tokens are first.
std::vector<std::uint32_t> awaited_rules(const Lowered& grammar, const std::vector<const State*>& states);

}  // namespace coppice::internal
