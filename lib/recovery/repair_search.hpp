// Finds the change to the text that lets a failed parse go furthest.
//
// First come the likely slips: one token dropped, added or replaced, a guard that fails, or phrases left
// open. All run side by side, and the last one alive wins. If none gets anywhere, text is skipped until the
// parse can go on, with or without closing phrases.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "recovery/closer.hpp"

namespace coppice::internal {

class RepairSearch {
 public:
  RepairSearch(Workspace& work, const ShortestYields& yields);

  // The plain stack must have halted before the failure. The moves end in a real leaf that ends after the
  // failure, or in acceptance. There are none if the stack cannot be closed.
  std::vector<Move> find_repair(std::uint32_t failure);
  // With the cells of those moves.
  [[nodiscard]] const StateMachine& states() const { return parser_.states(); }

 private:
  using Ways = std::vector<Way>;

  struct Result {
    Way way;
    bool survives = false;
  };

  std::optional<Way> approach(std::uint32_t failure);
  std::optional<Way> choose();
  void add_closings(std::size_t first, std::size_t last);
  void add_slips(const Ways& boundary);
  void add_insertions(const Way& way);
  void add_candidate(Way way, bool waive_guards = false);
  std::optional<Result> race();
  void judge(Ways& pool, std::size_t first, std::uint32_t kept_from);
  Ways take_nearest(Ways& pool, std::size_t limit) const;
  std::optional<Way> skip_on();
  std::optional<Way> close_all(const Way& way);
  void rank_tokens();
  [[nodiscard]] bool has_allowance() const { return parser_.steps() + overhead_ < allowance_; }

  Workspace& work_;
  RepairParser parser_;
  Closer closer_;
  std::uint64_t allowance_;
  std::uint64_t overhead_ = 0;

  // About the current failure.
  std::deque<Ways> boundaries_;  // the ways before each of the last few tokens
  Ways closings_;
  std::vector<std::uint32_t> tokens_;  // commonest first
  Ways pool_;
  std::uint32_t origins_ = 0;
};

}  // namespace coppice::internal
