// `prefer` and `avoid`.
#pragma once

#include <cstdint>

#include "forest/forest.hpp"
#include "grammar/lowered.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

// Adds a copy of `root` that has only the derivations which preferences leave, and gives it. The text
// around `root` must have one reading. Where a cycle would leave no derivation, gives `root` itself.
std::uint32_t apply_preferences(const Lowered& grammar, Forest& forest, std::uint32_t root, Budget& budget);

}  // namespace coppice::internal
