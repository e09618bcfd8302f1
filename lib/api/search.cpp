#include "coppice/search.hpp"

#include <stdexcept>

#include "api/input.hpp"
#include "rewrite/rewriter.hpp"
#include "search/readings.hpp"
#include "text/quote.hpp"

namespace coppice {
namespace internal {

struct PatternData {
  PatternData(std::shared_ptr<const GrammarData> data, std::string_view text, const std::string& rule)
      : grammar(std::move(data)), pattern(language_of(*grammar), text, rule) {}

  static const PatternLanguage& language_of(const GrammarData& data) {
    return data.language->patterns.get(
        [&] { return std::make_unique<PatternLanguage>(data.engine().grammar()); });
  }

  std::shared_ptr<const GrammarData> grammar;
  SearchPattern pattern;
};

struct RewriterData {
  std::shared_ptr<const PatternData> search;
  Replacement replacement;
  RewriteOptions options;
};

namespace {

// Runs `job` within the limits.
template <typename Result, typename Job>
Result on_tree(const PatternData& search, const TreeData& data, const ParseOptions& options, Job job) {
  if (data.grammar->language != search.grammar->language)
    throw std::invalid_argument("the tree is of another grammar than the pattern");
  Result result;
  try {
    Budget budget = limits_of(options).budget(data.flat().nodes.size() * kFreeStepsPerByte);
    job(budget, result);
  } catch (const LimitReached& limit) {
    TreeData stopped;
    stopped.stored.set_text(data.stored.source());
    report_limit(stopped, limit.kind, 0, options.limits);
    return {stopped.failure, stopped.diagnostics};
  }
  return result;
}

Matches search_below(const PatternData& search, const TreeData& tree, std::uint32_t top,
                     const ParseOptions& options) {
  return on_tree<Matches>(search, tree, options, [&](Budget& budget, Matches& result) {
    const SearchPattern& pattern = search.pattern;
    const std::vector<FoundMatch> all = find_matches(pattern, tree.flat(), tree.source().text(), budget, top);
    std::vector<std::uint32_t> indexes;
    for (const FoundMatch& found : all) indexes.insert(indexes.end(), found.nodes.begin(), found.nodes.end());
    const std::vector<Node> nodes = tree.navigator.nodes_at(indexes);
    auto own = nodes.begin();
    const auto nodes_of = [&](const Captured& part) {
      return std::vector(own + part.first_node, own + part.end_node);
    };
    for (const FoundMatch& found : all) {
      Match& match = result.items.emplace_back(
          Match{"", found.whole.span.start, found.whole.span.end, {}, nodes_of(found.whole)});
      if (match.nodes.size() == 1 && match.nodes[0].start() == match.start &&
          match.nodes[0].end() >= match.end)
        match.kind = match.nodes[0].kind();
      for (std::uint32_t hole = 0; hole < found.captures.size(); ++hole) {
        const Captured& capture = found.captures[hole];
        if (const std::string& name = pattern.holes()[hole].name;
            !name.empty() && pattern.owner(hole) == hole)
          match.captures.push_back({name, capture.span.start, capture.span.end, nodes_of(capture)});
      }
      own += std::ssize(found.nodes);
    }
  });
}

ParseOutcome parse_new_text(const TreeData& old, std::string_view text, bool recover,
                            const ParseOptions& options) {
  if (text.size() > kLargestInput) throw LimitReached{LimitReached::Kind::memory};
  JobOptions job = limits_of(options);
  job.left_out = &old.grammar->left_out;
  job.verdict_only = !recover;
  ParseOutcome outcome = old.grammar->engine().parse(Source("", text), job);
  if (outcome.stop) throw LimitReached{*outcome.stop};
  return outcome;
}

std::vector<Comment> comments_of(const TreeData& tree) {
  std::vector<Comment> comments;
  for (const FlatNode& node : list_comments(tree)) comments.push_back({node.type, node.start, node.end});
  return comments;
}

Rewrite describe(RewriteOutcome outcome, const Source& source) {
  Rewrite result{
      .edits = std::move(outcome.edits), .matches = outcome.matches, .left_alone = outcome.left_alone.size()};
  if (result.edits.empty() && result.left_alone > 0) result.failure = Failure::syntax;
  for (const auto& [span, obstacle] : outcome.left_alone) {
    result.diagnostics.push_back(source.diagnostic(Severity::error, span.start, span.end,
                                                   "this match is left alone, since " + obstacle));
  }
  for (const TextSpan span : outcome.dropped_comments) {
    result.diagnostics.push_back(
        source.diagnostic(Severity::warning, span.start, span.end,
                          "this comment is deleted with its code: " +
                              backquoted(source.text().substr(span.start, span.end - span.start))));
  }
  std::ranges::stable_sort(result.diagnostics, {}, &Diagnostic::start);
  return result;
}

}  // namespace
}  // namespace internal

Pattern::Pattern(const Grammar& grammar, std::string_view text, const std::string& rule)
    : data_(std::make_shared<internal::PatternData>(internal::Access::data(grammar), text, rule)) {}

Matches Pattern::search(const Tree& tree, const ParseOptions& options) const {
  const internal::TreeData& data = *internal::Access::data(tree);
  if (!data.has_tree()) return {tree.failure(), tree.diagnostics()};
  return internal::search_below(*data_, data, internal::kNone, options);
}

Matches Pattern::search(const Node& top, const ParseOptions& options) const {
  return internal::search_below(*data_, internal::Navigator::tree_of(top),
                                static_cast<std::uint32_t>(top.id()), options);
}

std::vector<std::string> Pattern::readings() const {
  return describe_readings(data_->pattern);
}

Rewriter::Rewriter(const Pattern& pattern, std::string_view replacement)
    : Rewriter(pattern, replacement, {}) {}

Rewriter::Rewriter(const Pattern& pattern, std::string_view replacement, const RewriteOptions& options)
    : data_(std::make_shared<internal::RewriterData>(
          internal::RewriterData{pattern.data_, {pattern.data_->pattern, replacement}, options})) {}

Rewrite Rewriter::rewrite(const Tree& tree, const ParseOptions& options) const {
  if (tree.status() == Status::error && !(data_->options.despite_errors && tree.failure() == Failure::syntax))
    return {tree.failure(), tree.diagnostics()};
  const internal::TreeData& data = *internal::Access::data(tree);
  return internal::on_tree<Rewrite>(
      *data_->search, data, options, [&](internal::Budget& budget, Rewrite& result) {
        const internal::RewriteJob job{data.flat(), tree.text(), [&] { return internal::comments_of(data); },
                                       [&](std::string_view text, bool recover) {
                                         return internal::parse_new_text(data, text, recover, options);
                                       }};
        result = internal::describe(rewrite_matches(job, data_->replacement, budget), data.source());
      });
}

}  // namespace coppice
