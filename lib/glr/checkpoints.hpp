// Writes the history of a parse, and takes the workspace back or forward to a checkpoint.
#pragma once

#include <cstdint>

#include "forest/history.hpp"
#include "glr/workspace.hpp"

namespace coppice::internal {

// A repair may change the text this many bytes before the failure.
inline constexpr std::uint32_t kRewind = 120;

class Checkpoints {
 public:
  explicit Checkpoints(Workspace& work) : work_(work) {}

  [[nodiscard]] const Checkpoint& last() const { return history_.checkpoints.back(); }
  [[nodiscard]] bool has_repairs() const { return has_repairs_; }
  // The last character that the parse has depended on, from the last repair to the last checkpoint.
  [[nodiscard]] std::uint32_t reach_since_repair() const;

  // For a new text, with room for this many.
  void clear(std::size_t expected);
  // With the first checkpoint, for the stack as it is.
  void restart();
  // The same, for a stack of placeholders.
  void restart_from(SavedStack& stack, std::uint32_t leaf_end);

  // False if none can be taken here.
  bool take();
  // No later call goes back past this one.
  void take_after_repair();
  // For a tree that is whole.
  void take_last(bool after_repair);
  History release();

  // Goes back to the last one that depends on nothing from `position` on, and forgets those after it.
  void go_back_before(std::uint32_t position);
  // Forgets those after this node, for one who is about to move it.
  void forget_after(std::uint32_t node);

 private:
  // The lowest entries, which have not changed since the last checkpoint.
  [[nodiscard]] std::uint32_t unchanged_entries() const;
  void add(Checkpoint checkpoint);

  Workspace& work_;
  History history_;
  std::size_t last_repair_ = 0;
  bool has_repairs_ = false;
};

}  // namespace coppice::internal
