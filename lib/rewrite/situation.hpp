// What mostly decides which mends a match needs: the kinds at the edges of its captures, and around it.
// Matches in the same situation are first given the same plan.
#pragma once

#include <vector>

#include "rewrite/decisions.hpp"

namespace coppice::internal {

using Situation = std::vector<std::uint32_t>;

// It depends on what has been decided for the matches before this one and inside it.
Situation situation_of(const Decisions& decisions, std::uint32_t site);

}  // namespace coppice::internal
