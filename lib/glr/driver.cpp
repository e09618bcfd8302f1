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

bool Driver::uses_plain_stack() const {
  return work_.fast_paths.lr_stack && work_.fast_paths.lookahead;
}

std::uint32_t Driver::run() {
  for (;;) {
    work_.budget.check();
    plan_pause();
    Turn turn = uses_plain_stack() ? run_plain_stack(work_, trial_) : Turn::handed_over;
    std::uint32_t position = work_.stack.back().position;
    if (turn == Turn::paused) {
      if (use_pause()) return kNone;
      continue;
    }
    if (turn == Turn::handed_over) {
      ++work_.graph_regions;
      turn = graph_->parse_region(uses_plain_stack(), kNone);
      position = graph_->position();
    }
    if (turn != Turn::handed_over)
      return turn == Turn::accepted ? kNone : std::max(position, work_.furthest_death);
  }
}

void Driver::plan_pause() {
  const std::uint32_t meeting = reuse_ == nullptr ? kNone : reuse_->next_meeting(work_.leaf_end);
  next_checkpoint_ = std::max(next_try_, checkpoints_.last().position + spacing_);
  // One just before a meeting would make a very short chunk.
  if (meeting < next_checkpoint_ + spacing_ / 2) next_checkpoint_ = std::max(next_checkpoint_, meeting);
  work_.pause_at = std::min(next_checkpoint_, meeting);
}

bool Driver::use_pause() {
  if (reuse_ != nullptr && reuse_->meet()) return true;
  const std::uint32_t position = work_.stack.back().position;
  if (position >= std::max(next_checkpoint_, checkpoints_.last().position + spacing_) && !checkpoints_.take())
    next_try_ = position + 1 + spacing_ / 16;
  return false;
}

void Driver::halt_at(std::uint32_t position) {
  const std::uint64_t forks = work_.forks;
  checkpoints_.go_back_before(position);
  trial_.set_horizon(position);
  while (uses_plain_stack() && work_.stack.back().position < position) {
    work_.budget.check();
    work_.pause_at = position;
    const Turn turn = run_plain_stack(work_, trial_);
    if (turn == Turn::paused) continue;
    if (turn != Turn::handed_over || graph_->parse_region(true, position) != Turn::handed_over) break;
  }
  trial_.set_horizon(kNone);
  work_.furthest_death = 0;
  work_.forks = forks;
}

}  // namespace coppice::internal
