#include "glr/driver.hpp"

#include <algorithm>

#include "glr/plain_stack.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kIdleGraphBytes = std::size_t{32} << 10U;

}  // namespace

void Driver::start(Reuse* reuse, std::uint32_t spacing) {
  // The room that one hard text needed is not kept through the easy ones.
  if (work_.graph_regions == 0 && graph_->bytes() > kIdleGraphBytes) graph_.emplace(work_);
  work_.stack.clear();
  work_.forks = work_.graph_regions = 0;
  work_.careful_from = kNone;
  work_.scanner.take_reach();
  checkpoints_.clear(2 + (reuse == nullptr ? work_.text.size() / spacing : 1));
  spacing_ = spacing;
  next_try_ = 0;
  reuse_ = reuse;
  if (reuse != nullptr && reuse->start(work_, checkpoints_)) return;
  const std::uint32_t row = work_.table.row(Automaton::kStartState);
  work_.stack.push_back(
      {row, work_.scanner.skip_layout(work_.scanner.layout_query(work_.grammar.first_layout), 0), 0, 0});
  work_.leaf_end = 0;
  checkpoints_.restart();
}

std::uint32_t Driver::run() {
  // A cycle could add readings to a phrase that the plain stack has already written.
  const bool plain_stack = work_.fast_paths.lr_stack && work_.fast_paths.lookahead && !work_.grammar.cyclic;
  for (;;) {
    work_.budget.check();
    plan_pause();
    Turn turn = plain_stack ? run_plain_stack(work_, trial_) : Turn::handed_over;
    std::uint32_t position = work_.stack.back().position;
    if (turn == Turn::paused && position < work_.careful_from) {
      if (use_pause()) return kNone;
      continue;
    }
    if (turn == Turn::paused && work_.halts) return position;
    if (turn == Turn::paused || turn == Turn::handed_over) {
      ++work_.graph_regions;
      turn = graph_->run(plain_stack);
      position = graph_->position();
    }
    if (turn != Turn::handed_over)
      return turn == Turn::accepted ? kNone : std::max(position, work_.furthest_death);
  }
}

void Driver::plan_pause() {
  work_.pause_at = work_.careful_from;
  if (work_.careful_from != kNone) return;
  const std::uint32_t meeting = reuse_ == nullptr ? kNone : reuse_->next_meeting(work_.leaf_end);
  next_checkpoint_ = std::max(next_try_, checkpoints_.last().position + spacing_);
  // One just before a meeting would make a very short chunk.
  if (meeting < next_checkpoint_ + spacing_ / 2) next_checkpoint_ = std::max(next_checkpoint_, meeting);
  work_.pause_at = std::min(next_checkpoint_, meeting);
}

bool Driver::use_pause() {
  if (work_.careful_from != kNone) return false;
  if (reuse_ != nullptr && reuse_->meet()) return true;
  const std::uint32_t position = work_.stack.back().position;
  if (position >= std::max(next_checkpoint_, checkpoints_.last().position + spacing_) && !checkpoints_.take())
    next_try_ = position + 1 + spacing_ / 16;
  return false;
}

void Driver::halt_at(std::uint32_t position) {
  run_again(position, position, true);
}

void Driver::fail_carefully(std::uint32_t position, std::uint32_t failure) {
  run_again(position, failure, false);
}

void Driver::run_again(std::uint32_t position, std::uint32_t careful_from, bool halts) {
  const auto counts = std::pair(work_.forks, work_.graph_regions);
  checkpoints_.go_back_before(position);
  work_.careful_from = careful_from;
  work_.halts = halts;
  run();
  work_.careful_from = kNone;
  work_.halts = false;
  work_.furthest_death = 0;
  std::tie(work_.forks, work_.graph_regions) = counts;
}

}  // namespace coppice::internal
