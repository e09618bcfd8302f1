#include "glr/parser.hpp"

#include "glr/recovery/recovery.hpp"

namespace coppice::internal {
namespace {

constexpr std::uint64_t kFreeStepsPerByteWithoutAutomata = 5000;

// Most source text has fewer nodes, so that the tree seldom has to move.
constexpr std::size_t kNodesPerKilobyte = 400;

void make_room(PodVector<FlatNode>& nodes, std::size_t text_bytes, const EarlierParse* earlier,
               std::uint64_t memory_limit) {
  const std::uint64_t most = std::min<std::uint64_t>(memory_limit / 2 / sizeof(FlatNode), UINT32_MAX);
  std::size_t likely = text_bytes * kNodesPerKilobyte / 1000;
  if (earlier != nullptr) {
    const bool has_spare = earlier->spare_nodes != nullptr && !earlier->spare_nodes->empty();
    likely = has_spare ? 0 : earlier->tree.nodes.size() + earlier->tree.nodes.size() / 16;
  }
  const std::size_t least = std::min<std::uint64_t>(likely, most) + 1;
  if (earlier != nullptr || !nodes.borrow(WarmArena::for_text(text_bytes), least, most)) nodes.reserve(least);
}

// A large block of the heap that has been cut is too small for the next parse, which then waits for new
// pages.
void give_back_room(PodVector<FlatNode>& nodes) {
  constexpr std::size_t kLargeBlock = std::size_t{1} << 17U;
  if (nodes.is_borrowed() || nodes.bytes() < kLargeBlock || 5 * nodes.size() < nodes.capacity())
    nodes.shrink_to_fit();
}

}  // namespace

ParseOutcome Parser::parse(const Source& source, const JobOptions& limits, const EarlierParse* earlier) {
  work_.set_text(source.text());
  work_.reducers.leave_out(limits.left_out);
  work_.fork_log = limits.fork_log;
  work_.budget = limits.budget(
      work_.text.size() * (work_.fast_paths.automata ? kFreeStepsPerByte : kFreeStepsPerByteWithoutAutomata));
  make_room(work_.tree.nodes, work_.text.size(), earlier, limits.memory);
  ParseOutcome outcome;
  try {
    driver_.start(earlier, limits.checkpoint_spacing);
    run(source, limits, outcome);
  } catch (const LimitReached& limit) {
    stopped_ = true;
    outcome = {};
    outcome.stop = limit.kind;
    outcome.stopped_at =
        std::max(driver_.graph().position(), work_.stack.empty() ? 0 : work_.stack.back().position);
    outcome.stopped_at = std::min(outcome.stopped_at, size32(work_.text));
  }
  work_.tree = {};
  return outcome;
}

void Parser::run(const Source& source, const JobOptions& limits, ParseOutcome& outcome) {
  const std::uint32_t failure = driver_.run();
  if (failure != kNone && !limits.verdict_only) {
    Recovery recovery(work_, driver_, tables_, substrings_, source, limits);
    outcome.errors = recovery.run(failure);
    stopped_ = recovery.has_met_limit();
    if (substrings_ && !substrings_->is_worth_keeping()) substrings_.reset();
  }
  outcome.forks = work_.forks;
  outcome.graph_regions = work_.graph_regions;
  outcome.reused_bytes = work_.reused_bytes;
  if (failure != kNone && limits.verdict_only) {
    outcome.stopped_at = failure;
    return;
  }
  if (failure == kNone) work_.budget.check_memory(work_.tree.nodes.used_bytes());
  if (failure == kNone) outcome.same_nodes = driver_.same_nodes();
  give_back_room(work_.tree.nodes);
  std::swap(outcome.tree, work_.tree);
  outcome.history = std::move(driver_.checkpoints().history());
}

std::vector<Comment> Parser::comments(const Source& source, std::uint32_t layout, std::uint32_t offset) {
  const std::uint32_t rule = work_.grammar.layouts[layout];
  if (rule == kNone) return {};
  work_.budget = Budget();
  Recognizer& recognizer = work_.scanner.recognizer();
  recognizer.set_text(source.text());
  std::vector<NamedToken> tokens;
  recognizer.skip_pieces(work_.grammar.lexicon.rules[rule].call, offset, &tokens);
  std::vector<Comment> comments;
  for (const NamedToken& token : tokens)
    comments.push_back({static_cast<std::uint16_t>(token.type), token.start, token.end});
  return comments;
}

bool Parser::is_worth_keeping() const {
  return !stopped_ && !work_.scanner.is_worn() &&
         driver_.graph().bytes() + work_.stack.bytes() < kMaxKeptBytes;
}

}  // namespace coppice::internal
