#include "coppice/search.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "api/input.hpp"
#include "search/rewriter.hpp"

namespace coppice {
namespace internal {

struct PatternData {
  PatternData(std::shared_ptr<const GrammarData> data, std::string_view text, const std::string& rule)
      : grammar(std::move(data)), pattern(grammar->engine().grammar(), text, rule) {}

  std::shared_ptr<const GrammarData> grammar;
  SearchPattern pattern;
};

struct RewriterData {
  std::shared_ptr<const PatternData> search;
  Replacement replacement;
};

namespace {

// Runs `job` within the limits, if there is a tree.
template <typename Result, typename Job>
Result on_tree(const PatternData& search, const Tree& tree, const ParseOptions& options, Job job) {
  const TreeData& data = *Access::data(tree);
  if (!data.has_tree()) return {tree.failure(), tree.diagnostics()};
  if (data.grammar->language != search.grammar->language)
    throw std::invalid_argument("the tree is of another grammar than the pattern");
  Result result;
  try {
    Budget budget = limits_of(options).budget(data.flat.nodes.size() * kFreeStepsPerByte);
    job(data, budget, result);
  } catch (const LimitReached& limit) {
    TreeData stopped;
    stopped.source = data.source;
    report_limit(stopped, limit.kind, 0, options.limits);
    return {stopped.failure, stopped.diagnostics};
  }
  return result;
}

ParseOutcome parse_new_text(const TreeData& old, std::string_view text, const ParseOptions& options) {
  if (text.size() > kLargestInput) throw LimitReached{LimitReached::Kind::memory};
  JobOptions job = limits_of(options);
  job.left_out = &old.grammar->left_out;
  ParseOutcome outcome = old.grammar->engine().parse(Source(old.source->path(), text), job);
  if (outcome.stop) throw LimitReached{*outcome.stop};
  return outcome;
}

// The message stands at the last match before the error.
Diagnostic refuse_rewrite(const Source& source, const Rendering& rendering, const Diagnostic& error) {
  const auto after = std::ranges::upper_bound(
      rendering.changes, error.start, {},
      [](const Rendering::Change& change) { return std::size_t{change.new_span.start}; });
  const TextSpan span = (after == rendering.changes.begin() ? *after : *std::prev(after)).old_span;
  Diagnostic refusal =
      source.diagnostic(Severity::error, span.start, span.end,
                        "the file is left alone, since the result would not parse: " + error.message);
  refusal.excerpt = error.excerpt;
  return refusal;
}

}  // namespace
}  // namespace internal

Pattern::Pattern(const Grammar& grammar, std::string_view text, const std::string& rule)
    : data_(std::make_shared<internal::PatternData>(internal::Access::data(grammar), text, rule)) {}

Matches Pattern::search(const Tree& tree, const ParseOptions& options) const {
  return internal::on_tree<Matches>(
      *data_, tree, options, [&](const internal::TreeData& data, internal::Budget& budget, Matches& result) {
        const internal::SearchPattern& pattern = data_->pattern;
        for (const internal::FoundMatch& found : find_matches(pattern, data.flat, tree.text(), budget)) {
          const bool is_node = found.whole.type != internal::kNone;
          Match& match = result.items.emplace_back(
              Match{is_node ? kind_name(data.vocabulary(), static_cast<std::uint16_t>(found.whole.type)) : "",
                    found.whole.span.start, found.whole.span.end});
          for (std::uint32_t hole = 0; hole < found.captures.size(); ++hole) {
            const std::string& name = pattern.holes()[hole].name;
            if (!name.empty() && pattern.owner(hole) == hole)
              match.captures.push_back(
                  {name, found.captures[hole].span.start, found.captures[hole].span.end});
          }
        }
      });
}

Rewriter::Rewriter(const Pattern& pattern, std::string_view replacement)
    : data_(std::make_shared<internal::RewriterData>(internal::RewriterData{
          pattern.data_,
          {pattern.data_->pattern, pattern.data_->grammar->engine().grammar(), replacement}})) {}

Rewrite Rewriter::rewrite(const Tree& tree, const ParseOptions& options) const {
  if (tree.status() == Status::error) return {tree.failure(), tree.diagnostics()};
  return internal::on_tree<Rewrite>(
      *data_->search, tree, options,
      [&](const internal::TreeData& data, internal::Budget& budget, Rewrite& result) {
        const auto parse = [&](std::string_view text) {
          return internal::parse_new_text(data, text, options);
        };
        const auto [rendering, outcome] = rewrite_matches(data.flat, tree.text(), data_->search->pattern,
                                                          data_->replacement, parse, budget);
        if (!outcome.errors.empty()) {
          result = {Failure::syntax,
                    {internal::refuse_rewrite(*data.source, rendering, outcome.errors.front())}};
          return;
        }
        for (const auto& [before, after] : rendering.changes) {
          std::string text = rendering.text.substr(after.start, after.end - after.start);
          if (text != tree.text().substr(before.start, before.end - before.start))
            result.edits.push_back({before.start, before.end, std::move(text)});
        }
      });
}

}  // namespace coppice
