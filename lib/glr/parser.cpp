#include "glr/parser.hpp"

#include "glr/plain_stack.hpp"
#include "glr/syntax_error.hpp"

namespace coppice::internal {
namespace {

// Steps of general parsing that each byte may take for free, so that the limit stops only what is worse
// than linear.
constexpr std::uint64_t kFreeStepsPerByte = 100;
constexpr std::uint64_t kFreeStepsPerByteWithoutAutomata = 5000;

constexpr std::size_t kMaxKeptBytes = std::size_t{8} << 20U;
// Most source text has fewer nodes, so that the tree seldom has to move.
constexpr std::size_t kBytesPerNode = 4;

// A large block that has been cut is too small for the next parse, which then waits for new pages.
void give_back_room(PodVector<FlatNode>& nodes) {
  constexpr std::size_t kLargeBlock = std::size_t{1} << 17U;
  if (nodes.bytes() < kLargeBlock || 3 * nodes.size() < nodes.capacity()) nodes.shrink_to_fit();
}

}  // namespace

ParseOutcome Parser::parse(const Source& source, const ParseLimits& limits) {
  set_text(source.text());
  work_.forks = work_.graph_regions = 0;
  work_.careful_from = kNone;
  work_.tree.nodes.reserve(
      std::min<std::uint64_t>(work_.text.size() / kBytesPerNode, limits.memory / 2 / sizeof(FlatNode)) + 1);
  ParseOutcome outcome;
  try {
    grant(limits);
    work_.careful_from = run();
    outcome.forks = work_.forks;
    outcome.graph_regions = work_.graph_regions;
    if (work_.careful_from == kNone) {
      work_.budget.check_memory(work_.tree.nodes.size() * sizeof(FlatNode));
      give_back_room(work_.tree.nodes);
      std::swap(outcome.tree, work_.tree);
    } else if (!limits.verdict_only) {
      // Look-ahead has hidden what else could have come, so the parse is repeated, carefully at its end.
      grant(limits);
      run();
      outcome.errors.push_back(explain_failure(work_, graph_, source));
    }
  } catch (const LimitReached& limit) {
    stopped_ = true;
    outcome.stop = stop_for(limit.kind);
    outcome.stopped_at = std::max(graph_.position(), work_.stack.empty() ? 0 : work_.stack.back().position);
    outcome.stopped_at = std::min(outcome.stopped_at, size32(work_.text));
  }
  work_.tree = {};
  return outcome;
}

void Parser::set_text(std::string_view text) {
  work_.text = text;
  work_.scanner.set_text(text);
  work_.guards.set_text(text);
}

void Parser::grant(const ParseLimits& limits) {
  const std::uint64_t free =
      work_.text.size() * (work_.fast_paths.automata ? kFreeStepsPerByte : kFreeStepsPerByteWithoutAutomata);
  work_.budget = Budget(std::max(limits.work, limits.work + free), limits.memory, limits.cancel);
}

std::uint32_t Parser::run() {
  work_.stack.clear();
  work_.tree.nodes.clear();
  work_.tree.ambiguities = 0;
  work_.furthest_death = 0;
  work_.leaf_end = 0;
  const std::uint32_t row = work_.table.row(Automaton::kStartState);
  work_.table.tokens(row);
  work_.stack.push_back(
      {row, work_.scanner.skip_layout(work_.scanner.layout_query(work_.grammar.first_layout), 0), 0, 0});
  // A cycle could add readings to a phrase that the plain stack has already written.
  const bool plain_stack = work_.fast_paths.lr_stack && work_.fast_paths.lookahead && !work_.grammar.cyclic;
  for (;;) {
    work_.budget.check();
    work_.pause_at = std::min(work_.careful_from, work_.stack.back().position + 4096);
    Turn turn = plain_stack ? run_plain_stack(work_, trial_) : Turn::handed_over;
    if (turn == Turn::paused && work_.stack.back().position < work_.careful_from) continue;
    if (turn == Turn::paused) turn = Turn::handed_over;
    if (turn == Turn::failed) return std::max(work_.furthest_death, work_.stack.back().position);
    if (turn == Turn::handed_over) {
      ++work_.graph_regions;
      turn = graph_.run(plain_stack);
    }
    if (turn != Turn::handed_over)
      return turn == Turn::accepted ? kNone : std::max(work_.furthest_death, graph_.position());
  }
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
  return !stopped_ && !work_.scanner.is_full() && graph_.bytes() + work_.stack.bytes() < kMaxKeptBytes;
}

}  // namespace coppice::internal
