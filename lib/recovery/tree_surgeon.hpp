// Writes recovery's moves into the plain stack and the tree.
#pragma once

#include <cstdint>
#include <vector>

#include "glr/checkpoints.hpp"
#include "recovery/repair_parser.hpp"

namespace coppice::internal {

class TreeSurgeon {
 public:
  explicit TreeSurgeon(Workspace& work) : work_(work), first_position_(work.stack[0].position) {}

  // True if the moves accept the text.
  bool apply(const std::vector<Move>& moves);

  // Once the text is accepted.
  void finish(Checkpoints& checkpoints);

  // For when all else has failed: one ERROR under the root.
  void skip_everything();

 private:
  void reduce(const Move& move);
  void supply(const Move& move);
  void push(StackEntry entry);
  void move_errors_into_top_node(Checkpoints& checkpoints);

  Workspace& work_;
  std::uint32_t first_position_;
  std::uint32_t first_error_ = kNone;  // in the text
};

}  // namespace coppice::internal
