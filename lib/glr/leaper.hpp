// Reuses an earlier parse. Where the plain stack is as it was at an old checkpoint, and the text that the old
// parse then read is unchanged, the old nodes are copied and the parse goes on at a later checkpoint.
//
// Nothing else is reused: edited text, errors and the end of the input are always parsed. So the result is
// that of a parse from scratch.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "glr/checkpoints.hpp"
#include "glr/job.hpp"

namespace coppice::internal {

class Leaper {
 public:
  Leaper(Workspace& work, Checkpoints& checkpoints, const EarlierParse& earlier);

  // The next position, from this one on, at which a leap may begin; or kNone.
  std::uint32_t next_meeting(std::uint32_t position);

  // For a plain stack that has paused at or after that meeting.
  void meet();

  // After a parse without errors: how many of its first nodes are known to equal the old ones.
  [[nodiscard]] std::uint32_t same_nodes() const;

 private:
  void follow_old_stack(std::size_t checkpoint);
  [[nodiscard]] std::size_t last_unharmed() const;
  bool stacks_agree();
  void leap(std::size_t target);
  // Gives how many of the lowest entries of the stack last through all these checkpoints.
  std::uint32_t copy_history(std::size_t target);
  void copy_nodes(std::uint32_t old_end);
  void copy_first_nodes(std::uint32_t end);
  // The entry of the plain stack whose counterpart had this value.
  [[nodiscard]] const StackEntry& entry_with(std::uint32_t StackEntry::*member,
                                             std::uint32_t old_value) const;

  Workspace& work_;
  Checkpoints& checkpoints_;
  const EarlierParse& old_;
  Columns old_columns_;
  bool has_columns_;

  std::size_t meeting_ = 0;  // an old checkpoint
  std::size_t stretch_ = 0;  // of the edit map, which holds it
  std::uint32_t not_before_ = 0;
  std::vector<StackEntry> old_stack_;
  std::vector<std::uint32_t> first_ends_;  // of the entries after a leap from the start
  std::size_t followed_ = 0;               // checkpoints that the old stack has been through
};

}  // namespace coppice::internal
