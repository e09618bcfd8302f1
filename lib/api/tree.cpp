#include "coppice/tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "api/data.hpp"
#include "forest/ambiguity.hpp"
#include "forest/count.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice {
namespace internal {
namespace {

std::string describe_readings(const AmbiguousPhrase& phrase) {
  constexpr std::size_t kMostKinds = 5;
  if (phrase.kinds.size() == 1) return fmt::format("`{}` in {} ways", phrase.kinds.front(), phrase.readings);
  std::vector<std::string_view> kinds = phrase.kinds;
  std::sort(kinds.begin(), kinds.end());
  std::string list;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    if (i == kMostKinds) return list + " and more";
    list += fmt::format("{}`{}`", i == 0 ? "" : (i + 1 == kinds.size() ? " or " : ", "), kinds[i]);
  }
  return list;
}

// Tried on the phrase alone, which is quick: as one of its readings' rules, or else as a node around it.
std::string describe_cure(const TreeData& tree, const AmbiguousPhrase& phrase) {
  constexpr std::size_t kLongestText = 400;
  const Language& language = *tree.grammar->language;
  if (language.recipe.root.origin == ModuleName::Origin::bundle && language.recipe.changes.empty()) return "";
  std::vector<std::pair<std::string_view, TextSpan>> tries{{phrase.kinds.front(), phrase.span}};
  for (const auto& [type, span] : phrase.holders)
    tries.emplace_back(tree.vocabulary().types[type].kind, span);
  tries.emplace_back(language.options.start, TextSpan{0, size32(tree.source().text())});
  for (const auto& [kind, span] : tries) {
    if (span.end - span.start > kLongestText) continue;
    const std::string rule(kind.substr(0, kind.find('.')));
    if (const auto cure =
            language.cure_finder().cure(tree.source().text().substr(span.start, span.end - span.start), rule))
      return "; to settle it, " + cure->advice;
  }
  return "";
}

Diagnostic ambiguity_diagnostic(const TreeData& tree) {
  const AmbiguousPhrase phrase = smallest_ambiguity(tree.flat(), tree.vocabulary());
  const auto [start, end] = phrase.span;
  const std::string subject =
      start == end ? "the empty text here" : backquoted(tree.source().text().substr(start, end - start));
  return tree.source().diagnostic(tree.strict ? Severity::error : Severity::warning, start, end,
                                  fmt::format("ambiguous phrase: {} can be read as {}{}", subject,
                                              describe_readings(phrase), describe_cure(tree, phrase)));
}

}  // namespace

}  // namespace internal

Tree::Tree(std::shared_ptr<const internal::TreeData> data) : data_(std::move(data)) {}

Status Tree::status() const {
  if (data_->failure != Failure::none) return Status::error;
  return data_->stored.is_ambiguous() ? Status::ambiguous : Status::ok;
}

Failure Tree::failure() const {
  return data_->failure;
}

const std::vector<Diagnostic>& Tree::diagnostics() const {
  if (status() == Status::ambiguous) {
    std::call_once(data_->ambiguity_reported,
                   [&] { data_->diagnostics.push_back(internal::ambiguity_diagnostic(*data_)); });
  }
  return data_->diagnostics;
}

bool Tree::has_errors() const {
  return status() == Status::error || (status() == Status::ambiguous && data_->strict);
}

std::optional<Node> Tree::root() const {
  if (!data_->has_tree()) return std::nullopt;
  return data_->navigator.root();
}

std::string Tree::count() const {
  return status() == Status::ambiguous ? internal::count_derivations(data_->flat())
                                       : (status() == Status::ok ? "1" : "0");
}

const std::string& Tree::path() const {
  return data_->stored.path();
}

std::string_view Tree::text() const {
  return data_->source().text();
}

std::string_view Tree::encoding() const {
  return data_->encoding.empty() ? std::string_view("UTF-8") : data_->encoding;
}

Position Tree::position(std::size_t offset) const {
  return position_in(Unit::code_points, offset);
}

std::size_t Tree::offset(Position position) const {
  return offset_in(Unit::code_points, position);
}

Position Tree::position_in(Unit unit, std::size_t offset) const {
  return data_->stored.extent_to(offset).position(unit);
}

std::size_t Tree::offset_in(Unit unit, Position position) const {
  return data_->stored.offset_of(
      {unit, std::max<std::size_t>(position.column, 1) - 1, std::max<std::size_t>(position.line, 1)});
}

std::size_t Tree::to_units(Unit unit, std::size_t offset) const {
  return data_->stored.extent_to(offset).length[unit];
}

std::size_t Tree::from_units(Unit unit, std::size_t count) const {
  return data_->stored.offset_of({unit, count});
}

std::optional<Grammar> Tree::grammar() const {
  return data_->grammar ? std::optional(internal::Access::grammar(data_->grammar)) : std::nullopt;
}

Statistics Tree::statistics() const {
  return data_->statistics;
}

std::string_view to_string(Status status) {
  if (status == Status::ok) return "ok";
  return status == Status::ambiguous ? "ambiguous" : "error";
}

}  // namespace coppice
