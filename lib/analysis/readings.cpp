#include "analysis/readings.hpp"

#include <algorithm>

#include "forest/walker.hpp"
#include "text/quote.hpp"

namespace coppice::internal::analysis {
namespace {

// Phrases are compared and freed by recursion.
constexpr std::size_t kDeepestPhrase = 300;
constexpr int kMostDerivations = 20;

std::optional<Phrase> next_derivation(const FlatTree& tree, const Vocabulary& vocabulary, Choices& choices) {
  Walker walker(tree, vocabulary, {.anonymous_leaves = true, .choices = &choices});
  std::vector<Phrase> open(1);
  for (WalkStep step; walker.next(step);) {
    if (step.kind != WalkStep::Kind::close) {
      const NodeType& type = vocabulary.types[step.type];
      open.push_back({type.kind, type.leaf, type.named, step.span.start, step.span.end});
    }
    if (open.size() > kDeepestPhrase) return std::nullopt;
    if (step.kind == WalkStep::Kind::open) continue;
    open[open.size() - 2].children.push_back(std::move(open.back()));
    open.pop_back();
  }
  return std::move(open.front().children.front());
}

void draw_into(const Phrase& phrase, std::string_view text, std::size_t depth, std::string& out) {
  const std::string own =
      phrase.start == phrase.end ? "" : backquoted(text.substr(phrase.start, phrase.end - phrase.start));
  out.append(2 * depth, ' ')
      .append(phrase.is_named ? phrase.kind + (own.empty() ? "" : " ") : "")
      .append(own) += '\n';
  if (phrase.children.size() == 1 && !phrase.children[0].is_named) return;
  for (const Phrase& child : phrase.children) draw_into(child, text, depth + 1, out);
}

}  // namespace

std::vector<const Phrase*> Phrase::all() const {
  std::vector<const Phrase*> phrases;
  for (std::vector<const Phrase*> pending{this}; !pending.empty();) {
    const Phrase* const next = phrases.emplace_back(pending.back());
    pending.pop_back();
    for (std::size_t i = next->children.size(); i-- > 0;) pending.push_back(&next->children[i]);
  }
  return phrases;
}

std::vector<const Phrase*> Phrase::leaves() const {
  std::vector<const Phrase*> phrases = all();
  std::erase_if(phrases, [](const Phrase* phrase) { return !phrase->is_leaf; });
  return phrases;
}

std::optional<Readings> two_readings(const FlatTree& tree, const Vocabulary& vocabulary) {
  if (!tree.is_ambiguous()) return std::nullopt;
  Choices choices(tree);
  const std::optional<Phrase> first = next_derivation(tree, vocabulary, choices);
  std::optional<Phrase> second = first;
  for (int tries = 0; first && second == first && tries < kMostDerivations && choices.advance(); ++tries)
    second = next_derivation(tree, vocabulary, choices);
  if (!first || !second) return std::nullopt;

  const Phrase* a = &*first;
  const Phrase* b = &*second;
  while (a->kind == b->kind && a->children.size() == b->children.size()) {
    const auto [left, right] = std::ranges::mismatch(a->children, b->children);
    if (left == a->children.end() || !std::equal(left + 1, a->children.end(), right + 1)) break;
    a = &*left;
    b = &*right;
  }
  return Readings{*a, *b};
}

std::string draw(const Phrase& phrase, std::string_view text) {
  std::string out;
  draw_into(phrase, text, 0, out);
  return out;
}

}  // namespace coppice::internal::analysis
