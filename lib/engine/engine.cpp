#include "engine/engine.hpp"

#include "engine/parser.hpp"
#include "forest/comments.hpp"
#include "glr/lexemes.hpp"
#include "grammar/lower.hpp"
#include "recovery/syntax_error.hpp"
#include "substring/completions.hpp"
#include "substring/suggestions.hpp"
#include "support/pool.hpp"

namespace coppice::internal {

struct Engine::Parts {
  template <typename... Arguments>
  explicit Parts(Arguments&&... arguments) : tables(std::forward<Arguments>(arguments)...) {}

  auto with_parser(const Pool<Parser>& pool, const Automaton& automaton, FastPaths fast_paths,
                   auto job) const {
    return pool.lend([&](const Parser& parser) { return &parser.automaton() == &automaton; },
                     [&] { return std::make_unique<Parser>(tables, automaton, fast_paths); }, job);
  }

  auto with_parser(std::size_t bytes, auto job) const {
    return with_parser(parsers, tables.automaton_for(bytes), tables.fast_paths(), job);
  }

  auto with_substring_parser(Cuts cuts, const JobOptions& limits, std::size_t bytes, auto job) const {
    return substring_parsers[static_cast<std::size_t>(cuts)].lend(
        [](const SubstringParser&) { return true; },
        [&] { return std::make_unique<SubstringParser>(tables, cuts); },
        [&](SubstringParser& parser) {
          parser.work().budget = limits.budget(bytes * kFreeStepsPerByte);
          return job(parser);
        });
  }

  Tables tables;
  Pool<Parser> parsers;
  Pool<Parser> recovering_parsers;  // for an engine without look-ahead
  std::array<Pool<SubstringParser>, 2> substring_parsers;
};

Engine::Engine(const Model& model, FastPaths fast_paths, const Engine* old)
    : Engine(lower(model), fast_paths) {
  if (old != nullptr) parts_->tables.inherit(old->tables());
}

Engine::Engine(Lowered grammar, FastPaths fast_paths)
    : parts_(std::make_unique<Parts>(std::move(grammar), fast_paths)) {}

Engine::Engine(std::string_view image) : parts_(std::make_unique<Parts>(image)) {}

Engine::~Engine() = default;

void Engine::prepare() const {
  tables().automaton_for(UINT64_MAX);
}

ParseOutcome Engine::parse(const Source& source, const JobOptions& limits) const {
  JobOptions own = limits;
  own.verdict_only = limits.verdict_only || !tables().fast_paths().lookahead;
  ParseOutcome outcome = parts_->with_parser(
      source.text().size(), [&](Parser& parser) { return parser.parse(source, own, nullptr); });
  if (own.verdict_only == limits.verdict_only || !outcome.tree.nodes.empty() || outcome.stop) return outcome;

  // Recovery needs look-ahead. The verdict stays that of this engine.
  outcome = parts_->with_parser(parts_->recovering_parsers, tables().lazy_automaton(), {},
                                [&](Parser& parser) { return parser.parse(source, limits, nullptr); });
  if (outcome.errors.empty() && !outcome.stop)
    outcome.errors.push_back(source.diagnostic(Severity::error, 0, 0, "syntax error"));
  return outcome;
}

Chunks Engine::cut(const Source& source, const FlatTree& tree, const History& history) const {
  Columns columns;
  columns.set_text(source.text());
  UncutParse parse{tree, history, source.text(), {}};
  if (grammar().has_column_guards())
    parse.column_at = [&](std::uint32_t position) { return columns.at(position); };
  return cut_into_chunks(parse);
}

// The text near the edits is mostly enough. If it is not, or has an error, the parse is repeated on the
// whole.
ParseOutcome Engine::reparse(const std::string& path, const EarlierParse& earlier,
                             const JobOptions& limits) const {
  const Automaton& automaton = tables().automaton_for(earlier.edits.new_size());
  const bool can_reuse = &automaton == earlier.automaton && tables().fast_paths().lookahead;
  for (bool near_edits = can_reuse && !earlier.chunks.totals().has_repairs;; near_edits = false) {
    Reuse reuse(earlier, near_edits, limits.checkpoint_spacing);
    const auto source = std::make_shared<const Source>(path, reuse.text());
    JobOptions own = limits;
    own.verdict_only = limits.verdict_only || near_edits;
    const auto job = [&](Parser& parser) { return parser.parse(*source, own, &reuse); };
    ParseOutcome outcome = can_reuse
                               ? parts_->with_parser(parts_->parsers, automaton, tables().fast_paths(), job)
                               : parse(*source, limits);
    if (!near_edits) outcome.source = source;
    if (!near_edits || outcome.chunks.size() != 0) return outcome;
  }
}

FragmentOutcome Engine::fragment(const Source& source, bool anywhere, std::size_t completions,
                                 const JobOptions& limits) const {
  const auto check = [&](SubstringParser& parser) {
    std::uint32_t failure = parser.check_fragment(source.text());
    if (failure == kNone)
      return FragmentOutcome{std::nullopt, list_completions(parser, tables().yields(), completions)};
    std::uint32_t end = lexeme_end(parser.work(), failure);
    // The scanner drops a token that nothing can follow, though the mistake is then what follows it.
    if (const Source head("", source.text().substr(0, end)); end < source.text().size()) {
      const bool is_head_right = parser.check_fragment(head.text()) == kNone;
      parser.work().set_text(source.text());
      if (is_head_right) failure = std::exchange(end, lexeme_end(parser.work(), end));
    }
    return FragmentOutcome{source.diagnostic(Severity::error, failure, end,
                                             describe_unexpected(source.text(), failure, end) +
                                                 "; no valid input holds the text up to here"),
                           {}};
  };
  // Completions say more if the cuts are between leaves.
  FragmentOutcome outcome =
      parts_->with_substring_parser(Cuts::between_leaves, limits, source.text().size(), check);
  if (!outcome.error || !anywhere) return outcome;
  return parts_->with_substring_parser(Cuts::anywhere, limits, source.text().size(), check);
}

std::vector<Suggestion> Engine::suggest(std::string_view beginning, const JobOptions& limits) const {
  return parts_->with_substring_parser(
      Cuts::between_leaves, limits, 2 * beginning.size(),
      [&](SubstringParser& parser) { return list_suggestions(parser, tables().grammar(), beginning); });
}

std::vector<FlatNode> Engine::comments(const Source& source, const FlatTree& tree) const {
  return parts_->with_parser(0, [&](Parser& parser) {
    return find_comments(grammar(), tree, source.text(), parser.comment_finder(source));
  });
}

const Vocabulary& Engine::vocabulary() const {
  return tables().grammar().vocabulary;
}

const Lowered& Engine::grammar() const {
  return tables().grammar();
}

const Tables& Engine::tables() const {
  return parts_->tables;
}

std::size_t Engine::states_built() const {
  return tables().states_built();
}

std::string Engine::image() const {
  return tables().image();
}

}  // namespace coppice::internal
