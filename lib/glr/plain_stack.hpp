// The LR loop, which runs while there is one way on and writes the tree as it goes.
#pragma once

#include "glr/trial.hpp"
#include "glr/workspace.hpp"

namespace coppice::internal {

// Goes on from the workspace's stack, whose top must be its bottom or a leaf.
Turn run_plain_stack(Workspace& work, Trial& trial);

}  // namespace coppice::internal
