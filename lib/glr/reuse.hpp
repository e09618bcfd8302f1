// Reuses an earlier parse. Where the plain stack is as it was before an old chunk, and the text that the old
// parse then read is unchanged, the new tree shares that chunk. The parse goes on after the last such, from a
// stack of placeholders. Edited text and errors are always parsed, so the result is that of a new parse.
#pragma once

#include <cstdint>
#include <vector>

#include "glr/checkpoints.hpp"
#include "glr/job.hpp"

namespace coppice::internal {

class Reuse {
 public:
  // With `near_edits`, the parser is given only the text around the edits, and cannot recover from an error.
  Reuse(const EarlierParse& earlier, bool near_edits, std::uint32_t spacing);

  // The text to parse. If it is not the whole, it is led by one blank for each entry of the first stack,
  // whose position that is.
  [[nodiscard]] PodVector<char> text() const;

  // Takes over the chunks before the first edit. False if there are none.
  bool start(Workspace& work, Checkpoints& checkpoints);
  // The next end of a leaf, from this one on, at which chunks may be shared; or kNone.
  std::uint32_t next_meeting(std::uint32_t leaf_end);
  // For a plain stack that has paused there or later. True if that ends the parse.
  bool meet();
  // For an accepted text. Leaves the outcome without chunks if the parser needed more text than it had.
  void finish(ParseOutcome& outcome);

 private:
  [[nodiscard]] std::uint32_t end_of_unharmed(std::uint32_t first) const;
  [[nodiscard]] std::uint32_t end_of_shared(std::uint32_t first) const;
  [[nodiscard]] bool stacks_agree() const;
  void cut_parsed();
  void share(ChunkRange old);

  const EarlierParse& old_;
  const bool near_edits_;
  const std::uint32_t shortest_chunk_;
  // The text is [from_, to_) of the edited one, after `lead_` blanks.
  std::uint32_t from_ = 0;
  std::uint32_t to_ = 0;
  std::uint32_t lead_ = 0;
  Workspace* work_ = nullptr;
  Checkpoints* checkpoints_ = nullptr;

  std::size_t stretch_ = 0;    // of the edit map, which holds the meeting
  std::uint32_t meeting_ = 0;  // the old chunk after it
  std::uint32_t not_before_ = 0;
  Replaced open_;  // begins after the chunks that were shared last
  std::vector<Replaced> replaced_;
  std::uint64_t reused_bytes_ = 0;
  bool lacks_text_ = false;
};

}  // namespace coppice::internal
