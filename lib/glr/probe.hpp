// Follows one way on from a fork for a few tokens, on a copy of the top of the stack, to see it die.
//
// Most forks have one likely winner and losers that die at once. Once those are dead, the winner need not be
// tried at all.
#pragma once

#include <cstdint>

#include "glr/workspace.hpp"

namespace coppice::internal {

// One way on from a fork.
struct Choice {
  Match match;
  Action action;  // unknown: as the table says
};

// For a fork at the top of the plain stack. False if the way is still alive, or hard to follow.
bool dies_soon(Workspace& work, Choice choice);

}  // namespace coppice::internal
