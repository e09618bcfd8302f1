// Writes the history of a parse, and takes the workspace back or forward to a checkpoint of it.
#pragma once

#include <cstdint>

#include "glr/history.hpp"
#include "glr/workspace.hpp"

namespace coppice::internal {

// The outermost node of [begin, end) whose field is that of all in an open entry, or null.
const FlatNode* field_witness(const FlatTree& tree, std::uint32_t begin, std::uint32_t end);

class Checkpoints {
 public:
  explicit Checkpoints(Workspace& work) : work_(work) {}

  History& history() { return history_; }

  // With the first checkpoint, for a stack that is just its bottom.
  void restart();

  // Takes one here if that is possible. Gives how many entries it looked at in vain, or 0.
  std::uint32_t take();
  // No later call goes back past this one.
  void take_after_repair();

  // Goes back to the last one that depends on nothing from `position` on, and forgets those after it.
  void go_back_before(std::uint32_t position);

  // Goes to the last one, whose nodes the tree must have. The lowest `intact` entries are its own already.
  void go_to_last(std::uint32_t intact);

 private:
  // The lowest entries, which have not changed since the last checkpoint.
  [[nodiscard]] std::uint32_t unchanged_entries() const;
  void add(Checkpoint checkpoint);

  Workspace& work_;
  History history_;
  std::size_t last_repair_ = 0;
  std::uint32_t lowest_mixed_ = kNone;  // of the entries of the checkpoint after that repair
};

}  // namespace coppice::internal
