#include "search/search_pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "notation/findings.hpp"
#include "search/pattern_grammar.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

std::string with_hole_names(std::string_view text, const std::vector<Hole>& holes) {
  std::string named;
  for (std::size_t at = 0; at < text.size();) {
    const DecodedChar c = decode_char(&text[at]);
    named += c.code >= kFirstHoleChar ? hole_spelling(holes[c.code - kFirstHoleChar])
                                      : std::string(text.substr(at, c.length));
    at += c.length;
  }
  return named;
}

std::vector<std::string_view> kind_names(const Lowered& grammar) {
  std::vector<std::string_view> names;
  for (const NodeType& type : grammar.vocabulary.types) {
    if (type.named) names.push_back(type.kind);
  }
  return names;
}

}  // namespace

SearchPattern::SearchPattern(const Lowered& grammar, std::string_view text, const std::string& rule)
    : kinds_(grammar), text_(read_holes(text, "pattern")) {
  if (is_blank(text)) throw std::invalid_argument("the pattern is empty");
  for (const Hole& hole : holes()) {
    const auto first = hole.name.empty() ? holes().begin() + (&hole - holes().data())
                                         : std::ranges::find(holes(), hole.name, &Hole::name);
    owners_.push_back(static_cast<std::uint32_t>(first - holes().begin()));
    hole_kinds_.push_back(hole.rule.empty() ? BitSet() : kinds_.of_rule(hole.rule));
    if (!hole.rule.empty() && hole_kinds_.back().empty()) {
      throw std::invalid_argument(fmt::format(
          "the hole {} names {}, which is no rule, alternative or token of the grammar that makes a node{}",
          hole_spelling(hole), backquoted(hole.rule), did_you_mean(hole.rule, kind_names(grammar))));
    }
  }
  read_shapes(grammar, rule);
}

void SearchPattern::read_shapes(const Lowered& grammar, const std::string& rule) {
  const Engine engine(pattern_grammar(grammar, rule), {.whole_table = false});
  const Source source("pattern", text_.with_hole_chars());
  const ParseOutcome outcome = engine.parse(source);
  if (outcome.stop) throw std::invalid_argument("the pattern has too many readings");
  if (!outcome.errors.empty()) {
    const std::size_t at = outcome.errors.front().start;
    const std::string_view rest = source.text().substr(at);
    throw std::invalid_argument(
        fmt::format("the pattern is no phrase of {}: {}", rule.empty() ? "the grammar" : rule,
                    rest.empty() ? "it ends too soon"
                                 : "it cannot go on with " + backquoted(with_hole_names(rest, holes()))));
  }
  shapes_ = shapes_of(outcome.tree, source.text(), holes(), kinds_);
  if (shapes_.readings.empty()) {
    throw std::invalid_argument(
        holes().empty()
            ? "the pattern is no whole phrase of the grammar"
            : R"(the pattern is no whole phrase of the grammar, or has a hole inside a token or a comment; \$ is a dollar sign)");
  }
}

}  // namespace coppice::internal
