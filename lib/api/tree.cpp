#include "coppice/tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "api/data.hpp"
#include "forest/ambiguity.hpp"
#include "forest/count.hpp"
#include "forest/walker.hpp"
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
  tries.emplace_back(language.options.start, TextSpan{0, size32(tree.source->text())});
  for (const auto& [kind, span] : tries) {
    if (span.end - span.start > kLongestText) continue;
    const std::string rule(kind.substr(0, kind.find('.')));
    if (const auto cure =
            language.doctor().cure(tree.source->text().substr(span.start, span.end - span.start), rule))
      return "; to settle it, " + cure->advice;
  }
  return "";
}

Diagnostic ambiguity_diagnostic(const TreeData& tree) {
  const AmbiguousPhrase phrase = smallest_ambiguity(tree.flat, tree.vocabulary());
  const auto [start, end] = phrase.span;
  const std::string subject =
      start == end ? "the empty text here" : backquoted(tree.source->text().substr(start, end - start));
  return tree.source->diagnostic(tree.strict ? Severity::error : Severity::warning, start, end,
                                 fmt::format("ambiguous phrase: {} can be read as {}{}", subject,
                                             describe_readings(phrase), describe_cure(tree, phrase)));
}

}  // namespace

std::vector<FlatNode> list_comments(const TreeData& tree) {
  std::vector<FlatNode> comments;
  if (!tree.has_tree()) return comments;
  const Engine& engine = tree.grammar->engine();
  std::uint32_t layout = engine.first_layout();
  std::uint32_t layout_start = 0;
  const auto collect_up_to = [&](std::size_t layout_end) {
    if (layout_start == layout_end) return;
    for (const Comment& comment : engine.comments(*tree.source, layout, layout_start)) {
      if (comment.end <= layout_end) comments.push_back({comment.type, 0, comment.start, comment.end, 0});
    }
  };
  // Derivations may disagree about what is layout, so this follows the first.
  Choices choices(tree.flat);
  Walker walker(tree.flat, tree.vocabulary(), {.anonymous_leaves = true, .choices = &choices});
  for (WalkStep step; walker.next(step);) {
    if (step.kind != WalkStep::Kind::leaf || step.span.start == step.span.end) continue;
    collect_up_to(step.span.start);
    if (step.type != kErrorType) layout = tree.vocabulary().types[step.type].layout;
    layout_start = step.span.end;
  }
  collect_up_to(tree.source->text().size());
  return comments;
}

}  // namespace internal

Tree::Tree(std::shared_ptr<const internal::TreeData> data) : data_(std::move(data)) {}

Status Tree::status() const {
  if (data_->failure != Failure::none) return Status::error;
  return data_->flat.is_ambiguous() ? Status::ambiguous : Status::ok;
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

std::vector<Comment> Tree::comments() const {
  std::vector<Comment> comments;
  for (const internal::FlatNode& leaf : internal::list_comments(*data_)) {
    comments.push_back({data_->vocabulary().types[leaf.type].kind,
                        text().substr(leaf.start, leaf.end - leaf.start), leaf.start, leaf.end});
  }
  return comments;
}

std::string Tree::count() const {
  return status() == Status::error ? "0" : internal::count_derivations(data_->flat);
}

const std::string& Tree::path() const {
  return data_->source->path();
}

std::string_view Tree::text() const {
  return data_->source->text();
}

Position Tree::position(std::size_t offset) const {
  return data_->source->position(offset);
}

std::size_t Tree::offset(Position position) const {
  return data_->source->offset(position);
}

Statistics Tree::statistics() const {
  return data_->statistics;
}

std::string_view to_string(Status status) {
  if (status == Status::ok) return "ok";
  return status == Status::ambiguous ? "ambiguous" : "error";
}

}  // namespace coppice
