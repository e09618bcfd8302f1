#include "rewrite/outline.hpp"

#include <algorithm>
#include <numeric>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {

Outline::Outline(const FlatTree& tree, std::string_view whole_text, const Kinds& all_kinds)
    : text(whole_text), kinds(all_kinds), is_forest(tree.is_ambiguous() || tree.has_references) {
  if (is_forest) {
    read_forest(tree);
  } else {
    read_tree(tree);
  }
  link();
}

bool Outline::is_word(const FlatNode& node) const {
  return kinds.is_leaf(node.type) && has_leaf(node) && !kinds.is_layout(node, text);
}

// Nodes come after their children, so a counting sort of them in reverse puts each before those inside it.
void Outline::read_tree(const FlatTree& tree) {
  std::vector<std::uint32_t> words_before(tree.nodes.size() + 1);
  words.reserve(tree.nodes.size());
  for (std::uint32_t index = 0; index < tree.nodes.size(); ++index) {
    const FlatNode& node = tree.nodes[index];
    if (is_word(node)) {
      words.push_back({.span = {node.start, node.end},
                       .kind = kinds.of(node.type),
                       .follows_gap = std::exchange(ends_in_gap, false)});
    }
    if (kinds.is_leaf(node.type) && !has_leaf(node)) ends_in_gap = true;
    words_before[index + 1] = size();
  }
  const auto for_each_phrase = [&](auto visit) {
    for (std::uint32_t index = size32(tree.nodes); index-- > 0;) {
      const FlatNode& node = tree.nodes[index];
      const WordRange range{words_before[index - node.size], words_before[index + 1]};
      if (node.type > kRootType && kinds.is_named(node.type) && !range.empty()) visit(node, range);
    }
  };
  std::vector<std::uint32_t> places(size() + 1);
  places[0] = 1;
  for_each_phrase([&](const FlatNode&, WordRange range) { ++places[range.first + 1]; });
  std::partial_sum(places.begin(), places.end(), places.begin());
  phrases.resize(places.back());
  phrases[0] = {.words = {0, size()}, .kind = kRootType};
  for_each_phrase([&](const FlatNode& node, WordRange range) {
    phrases[places[range.first]++] = {range, kNone, static_cast<std::uint16_t>(kinds.of(node.type)),
                                      node.field};
  });
}

// Fields are left out, since a shared node has them from the way to it.
void Outline::read_forest(const FlatTree& tree) {
  std::vector<Word> leaves;
  for (const FlatNode& node : tree.nodes) {
    if (is_word(node)) leaves.push_back({{node.start, node.end}, kinds.of(node.type)});
  }
  std::ranges::stable_sort(leaves, {}, [](const Word& word) { return word.span.start; });
  for (const Word& leaf : leaves) {
    if (words.empty() || words.back().span.end <= leaf.span.start) {
      words.push_back(leaf);
    } else if (Word& word = words.back();
               word.span.start != leaf.span.start || word.span.end != leaf.span.end) {
      word.span.end = std::max(word.span.end, leaf.span.end);
      word.is_one_token = false;
    }
  }
  phrases.push_back({.words = {0, size()}, .kind = kRootType});
  for (std::uint32_t index = size32(tree.nodes); index-- > 0;) {
    const FlatNode& node = tree.nodes[index];
    if (node.type <= kRootType || !kinds.is_named(node.type) || !has_leaf(node)) continue;
    const WordRange range = words_in({node.start, node.end});
    if (!range.empty() && words[range.first].span.start == node.start &&
        (range.end == size() || words[range.end].span.start >= node.end))
      phrases.push_back({range, kNone, static_cast<std::uint16_t>(kinds.of(node.type))});
  }
  std::stable_sort(phrases.begin() + 1, phrases.end(), [&](const Phrase& a, const Phrase& b) {
    return std::tuple(a.words.first, b.words.end, kinds.is_leaf(a.kind)) <
           std::tuple(b.words.first, a.words.end, kinds.is_leaf(b.kind));
  });
}

void Outline::link() {
  std::vector<std::uint32_t> open{0};
  std::uint32_t next = 1;
  for (std::uint32_t at = 0; at < size(); ++at) {
    Word& word = words[at];
    word.line = at == 0 || has_line_break(text_of(gap_before(at))) ? at : words[at - 1].line;
    word.first_phrase = next;
    while (phrases[open.back()].words.end <= at) open.pop_back();
    for (; next < phrases.size() && phrases[next].words.first == at; ++next) {
      while (phrases[open.back()].words.end < phrases[next].words.end) open.pop_back();
      phrases[next].parent = open.back();
      if (!kinds.is_leaf(phrases[next].kind)) open.push_back(next);
    }
    word.parent = open.back();
    if (kinds.is_named(word.kind)) continue;
    if (!kinds.is_separator(word.kind)) {
      phrases[word.parent].has_mark = true;
    } else if (!kinds.is_comma_or_semicolon(word.kind)) {
      phrases[word.parent].has_odd_separator = true;
    }
  }
}

TextSpan Outline::gap_before(std::uint32_t word) const {
  return {word == 0 ? 0 : words[word - 1].span.end, word == size() ? size32(text) : words[word].span.start};
}

std::string_view Outline::indentation(std::uint32_t word) const {
  return leading_spaces(last_line(text_of(gap_before(words[word].line))));
}

WordRange Outline::words_in(TextSpan span) const {
  const auto first =
      std::ranges::partition_point(words, [&](const Word& it) { return it.span.start < span.start; });
  const auto end =
      std::partition_point(first, words.end(), [&](const Word& it) { return it.span.end <= span.end; });
  return {static_cast<std::uint32_t>(first - words.begin()), static_cast<std::uint32_t>(end - words.begin())};
}

std::uint32_t Outline::first_phrase_in(WordRange range) const {
  if (range.empty()) return kNone;
  const auto begin = phrases.begin() + words[range.first].first_phrase;
  const auto end =
      range.first + 1 < size() ? phrases.begin() + words[range.first + 1].first_phrase : phrases.end();
  const auto found =
      std::partition_point(begin, end, [&](const Phrase& it) { return it.words.end > range.end; });
  return found == end ? kNone : static_cast<std::uint32_t>(found - phrases.begin());
}

std::uint32_t Outline::phrase_of(WordRange range) const {
  const std::uint32_t phrase = first_phrase_in(range);
  return phrase != kNone && phrases[phrase].words == range ? phrase : kNone;
}

}  // namespace coppice::internal
