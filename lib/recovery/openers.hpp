// Finds the bracket or keyword that a repair had to close.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "recovery/repair_parser.hpp"

namespace coppice::internal {

struct Opener {
  std::string display;
  std::uint32_t start = 0;
};

// The moves must start from the plain stack as it is. Gives the innermost.
std::optional<Opener> find_unclosed_opener(const Workspace& work, const StateMachine& states,
                                           const std::vector<Move>& moves);

}  // namespace coppice::internal
