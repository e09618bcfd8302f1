#include "search/search_pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "notation/findings.hpp"
#include "search/characters.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

std::vector<std::string_view> kind_names(const Lowered& grammar) {
  std::vector<std::string_view> names;
  for (const NodeType& type : grammar.vocabulary.types) {
    if (type.named) names.push_back(type.kind);
  }
  return names;
}

}  // namespace

SearchPattern::SearchPattern(const PatternLanguage& language, std::string_view text, const std::string& rule)
    : language_(language), text_(read_holes(text, "pattern")) {
  if (is_blank(text)) throw std::invalid_argument("the pattern is empty");
  std::map<std::string_view, std::uint32_t> first;
  for (const Hole& hole : holes()) {
    owners_.push_back(hole.name.empty() ? size32(owners_)
                                        : first.try_emplace(hole.name, size32(owners_)).first->second);
    hole_kinds_.push_back(hole.rule.empty() ? BitSet() : kinds().of_rule(hole.rule));
    if (!hole.rule.empty() && hole_kinds_.back().empty()) {
      throw std::invalid_argument(fmt::format(
          "the hole {} names {}, which is no rule, alternative or token of the grammar that makes a node{}",
          hole_spelling(hole), backquoted(hole.rule),
          did_you_mean(hole.rule, kind_names(kinds().grammar()))));
    }
  }
  read(rule);
}

void SearchPattern::read(const std::string& rule) {
  if (!rule.empty()) own_engine_ = language_.phrases_of(rule);
  engine_ = own_engine_ ? own_engine_.get() : &language_.phrases();
  std::optional<Chart> chart = make_chart(*engine_, kinds(), text_.with_hole_chars(), holes());
  if (!chart && rule.empty()) {
    chart = make_chart(language_.clauses(), kinds(), text_.with_hole_chars(), holes());
    if (chart) engine_ = &language_.clauses();
  }
  if (!chart) refuse(rule);
  chart_ = std::move(*chart);
  const auto free_holes =
      std::ranges::count_if(chart_.positions, [](const Chart::Position& at) { return at.hole != kNone; });
  if (std::cmp_less(free_holes, holes().size())) {
    throw std::invalid_argument(
        R"(the pattern is no whole phrase of the grammar, or has a hole inside a token or a comment; \$ is a dollar sign)");
  }
  if (!chart_.has_root && chart_.run_end == 0)
    throw std::invalid_argument("the pattern is no whole phrase of the grammar");
}

void SearchPattern::refuse(const std::string& rule) const {
  const Source source("pattern", text_.with_hole_chars());
  const ParseOutcome outcome = engine_->parse(source);
  if (outcome.errors.empty()) throw std::invalid_argument("the pattern has too many readings");
  const std::string_view rest = source.text().substr(outcome.errors.front().start);
  throw std::invalid_argument(
      fmt::format("the pattern is no phrase of {}: {}", rule.empty() ? "the grammar" : rule,
                  rest.empty() ? "it ends too soon"
                               : "it cannot go on with " + backquoted(with_hole_names(rest, holes()))));
}

}  // namespace coppice::internal
