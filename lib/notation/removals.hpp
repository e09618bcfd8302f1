// Takes alternatives out of loaded declarations.
#pragma once

#include <cstdint>
#include <vector>

#include "notation/declarations.hpp"

namespace coppice::internal {

struct AppliedChange {
  RuleChange change;
  std::uint32_t file;  // the one that it added, or else the first that it does not reach
};

// A removal is `Rule`, `Rule.label`, or `Rule = pattern` as it was written but for white space. A label that
// goes is also taken out of priorities, preferences and the left of restrictions.
//
// Gives the changes that still matter: additions that are wholly removed cancel out, so that the list does
// not grow with each edit. Throws GrammarError if a removal finds nothing.
std::vector<RuleChange> apply_removals(const std::vector<AppliedChange>& changes, Declarations& declarations);

}  // namespace coppice::internal
