// A tree as its words and the stretches of them that are nodes. Layout does not show in it, so the outlines
// of two texts can be compared. In the outline of a forest, the nodes of all readings stand together.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "forest/sharing.hpp"
#include "search/kinds.hpp"

namespace coppice::internal {

// The words [first, end).
struct WordRange {
  std::uint32_t first = 0;
  std::uint32_t end = 0;

  [[nodiscard]] bool empty() const { return first >= end; }
  [[nodiscard]] std::uint32_t size() const { return end - first; }
  [[nodiscard]] bool holds(WordRange other) const { return first <= other.first && other.end <= end; }
  friend auto operator<=>(const WordRange&, const WordRange&) = default;
};

// Takes time and memory linear in the tree.
class Outline {
 public:
  // A leaf that is more than a line break. Leaves of different readings that overlap are one word.
  struct Word {
    TextSpan span;
    std::uint32_t kind = 0;
    std::uint32_t parent = 0;        // the innermost phrase around it, other than its own
    std::uint32_t first_phrase = 0;  // the first that starts here or later
    std::uint32_t line = 0;          // the first word of its line
    bool is_one_token = true;
    bool follows_gap = false;  // recovery has supplied something before it
  };

  // A named node or leaf. Phrase 0 stands for the whole text.
  struct Phrase {
    WordRange words;
    std::uint32_t parent = kNone;
    std::uint16_t kind = 0;
    std::uint16_t field = 0;
    bool has_mark = false;           // a word of its own that is no separator
    bool has_odd_separator = false;  // one of its own that is neither `,` nor `;`
  };

  Outline(const FlatTree& tree, std::string_view text, const Kinds& kinds);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(words.size()); }
  [[nodiscard]] std::string_view text_of(TextSpan span) const {
    return text.substr(span.start, span.end - span.start);
  }
  [[nodiscard]] std::string_view text_of(std::uint32_t word) const { return text_of(words[word].span); }
  [[nodiscard]] TextSpan span_of(WordRange range) const {
    return {words[range.first].span.start, words[range.end - 1].span.end};
  }
  // The layout before a word, or at the end of the text.
  [[nodiscard]] TextSpan gap_before(std::uint32_t word) const;
  [[nodiscard]] bool starts_line(std::uint32_t word) const {
    return word == size() || words[word].line == word;
  }
  [[nodiscard]] std::string_view indentation(std::uint32_t word) const;
  // kNone past the end.
  [[nodiscard]] std::uint32_t kind_of(std::uint32_t word) const {
    return word < size() ? words[word].kind : kNone;
  }

  [[nodiscard]] WordRange words_in(TextSpan span) const;
  // The outermost phrase that starts at the range's first word and lies within it, or kNone.
  [[nodiscard]] std::uint32_t first_phrase_in(WordRange range) const;
  // The outermost phrase of just these words, or kNone.
  [[nodiscard]] std::uint32_t phrase_of(WordRange range) const;
  // Under its wrappers. kNone for kNone.
  [[nodiscard]] std::uint32_t innermost_kind(std::uint32_t phrase) const {
    while (phrase != kNone && is_wrapper(phrase)) ++phrase;
    return phrase == kNone ? kNone : phrases[phrase].kind;
  }
  // Its only child has the same words.
  [[nodiscard]] bool is_wrapper(std::uint32_t phrase) const {
    return phrase + 1 < phrases.size() && phrases[phrase + 1].words == phrases[phrase].words;
  }
  // Nothing but items and separators, in a node that could hold one item alone.
  [[nodiscard]] bool is_bare_list(std::uint32_t phrase) const {
    return phrase == 0 || (kinds.is_container(phrases[phrase].kind) && !phrases[phrase].has_mark);
  }

  std::string_view text;
  const Kinds& kinds;
  std::vector<Word> words;
  std::vector<Phrase> phrases;  // each before those inside it
  bool is_forest;
  bool ends_in_gap = false;

 private:
  void read_tree(const FlatTree& tree);
  void read_forest(const FlatTree& tree);
  [[nodiscard]] bool is_word(const FlatNode& node) const;
  void link();
};

}  // namespace coppice::internal
