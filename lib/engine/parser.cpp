#include "engine/parser.hpp"

#include "recovery/recovery.hpp"

namespace coppice::internal {
namespace {

constexpr std::uint64_t kFreeStepsPerByteWithoutAutomata = 5000;

// Most source text has fewer nodes, so that the tree seldom has to move.
constexpr std::size_t kNodesPerKilobyte = 400;

void make_room(PodVector<FlatNode>& nodes, std::size_t text_bytes, std::uint64_t memory_limit) {
  const std::uint64_t most = std::min<std::uint64_t>(memory_limit / 2 / sizeof(FlatNode), UINT32_MAX);
  const std::size_t least = std::min<std::uint64_t>(text_bytes * kNodesPerKilobyte / 1000, most) + 1;
  if (!nodes.borrow(WarmArena::for_text(text_bytes), least, most)) nodes.reserve(least);
}

// A large block of the heap that has been cut is too small for the next parse, which then waits for new
// pages.
void give_back_room(PodVector<FlatNode>& nodes) {
  constexpr std::size_t kLargeBlock = std::size_t{1} << 17U;
  if (nodes.is_borrowed() || nodes.bytes() < kLargeBlock || 5 * nodes.size() < nodes.capacity())
    nodes.shrink_to_fit();
}

}  // namespace

ParseOutcome Parser::parse(const Source& source, const JobOptions& limits, Reuse* reuse) {
  work_.set_text(source.text());
  work_.reducers.leave_out(limits.left_out);
  work_.fork_log = limits.fork_log;
  work_.budget = limits.budget(
      work_.text.size() * (work_.fast_paths.automata ? kFreeStepsPerByte : kFreeStepsPerByteWithoutAutomata));
  make_room(work_.tree.nodes, reuse == nullptr ? work_.text.size() : limits.checkpoint_spacing,
            limits.memory);
  ParseOutcome outcome;
  try {
    driver_.start(reuse, limits.checkpoint_spacing);
    run(source, limits, reuse, outcome);
  } catch (const LimitReached& limit) {
    stopped_ = true;
    outcome = {};
    outcome.stop = limit.kind;
    outcome.stopped_at =
        std::max(driver_.graph().position(), work_.stack.empty() ? 0 : work_.stack.back().position);
    outcome.stopped_at = std::min(outcome.stopped_at, size32(work_.text));
  }
  work_.tree = {};
  work_.chunks = {};
  return outcome;
}

void Parser::run(const Source& source, const JobOptions& limits, Reuse* reuse, ParseOutcome& outcome) {
  bool has_history = true;
  const std::uint32_t failure = driver_.run();
  if (failure != kNone && !limits.verdict_only) {
    Recovery recovery(work_, driver_, tables_, substrings_, source, limits);
    outcome.errors = recovery.run(failure);
    stopped_ = recovery.has_met_limit();
    has_history = !recovery.has_given_up();
    if (substrings_ && !substrings_->is_worth_keeping()) substrings_.reset();
  }
  outcome.forks = work_.forks;
  outcome.graph_regions = work_.graph_regions;
  if (failure != kNone && limits.verdict_only) {
    outcome.stopped_at = failure;
    return;
  }
  if (failure == kNone) work_.budget.check_memory(work_.tree.nodes.used_bytes());
  if (has_history) {
    driver_.checkpoints().take_last(failure != kNone);
    outcome.history.automaton = &automaton();
    if (reuse != nullptr) return reuse->finish(outcome);
    outcome.history = driver_.checkpoints().release();
  }
  // It may be as large as the tree, and the next text is unlikely to need that.
  if (work_.stack.bytes() >= kMaxKeptBytes) work_.stack = {};
  outcome.history.named_late.reserve(outcome.history.late_fields.size());
  for (const LateField& late : outcome.history.late_fields)
    work_.tree.give_late_field(late, &outcome.history.named_late);
  give_back_room(work_.tree.nodes);
  outcome.tree = std::move(work_.tree);
}

CommentFinder& Parser::comment_finder(const Source& source) {
  work_.budget = Budget();
  work_.scanner.set_text(source.text());
  if (!comment_finder_) comment_finder_.emplace(work_.grammar, work_.scanner, work_.fast_paths.automata);
  return *comment_finder_;
}

bool Parser::is_worth_keeping() const {
  return !stopped_ && !work_.scanner.is_worn() &&
         driver_.graph().bytes() + work_.stack.bytes() < kMaxKeptBytes;
}

}  // namespace coppice::internal
