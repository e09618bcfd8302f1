// The text that takes the place of each match: its words, its readings, and what it repeats of the pattern.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rewrite/enclosures.hpp"
#include "rewrite/outline.hpp"
#include "search/search_pattern.hpp"

namespace coppice::internal {

// Immutable. The pattern must outlive it.
class Replacement {
 public:
  struct Word {
    TextSpan span;                  // in `text`
    std::uint32_t source = kNone;   // if it is a hole: the pattern's word whose capture fills it
    std::uint32_t partner = kNone;  // the pattern's word that it repeats
    std::uint32_t literal = kNone;  // its kind, if it is one
    std::uint32_t opener = kNone;   // if it is a closing bracket
    bool is_run = false;
    bool is_one_token = true;
    bool has_splice = false;
    bool goes_with_item = false;  // a separator that an empty hole beside it may take along
  };

  // A hole inside a name, a string or a comment, which takes its capture as text.
  struct Splice {
    TextSpan span;
    std::uint32_t source;
  };

  // A node of some reading.
  struct Phrase {
    WordRange words;
    std::uint32_t kind;
    bool is_root;
    bool needs_two_items;  // in a list hole
  };

  // Throws std::invalid_argument.
  Replacement(const SearchPattern& searched, std::string_view spelling);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(words.size()); }
  [[nodiscard]] std::string_view text_of(TextSpan span) const {
    return std::string_view(text).substr(span.start, span.end - span.start);
  }
  // The layout before a word, or after the last.
  [[nodiscard]] TextSpan gap_before(std::uint32_t word) const;
  [[nodiscard]] std::string_view pattern_gap_before(std::uint32_t pattern_word) const;
  // The nodes that a list hole makes only with a comma: alone, or with the brackets around it.
  [[nodiscard]] std::vector<Phrase> lists_around(std::uint32_t word) const;
  // Whether brackets could keep such a node together.
  [[nodiscard]] bool can_be_bracketed(std::uint32_t kind) const;

  const SearchPattern& pattern;
  std::vector<Enclosure> enclosures;
  std::string text;  // lines end in LF
  std::vector<Word> words;
  std::vector<Splice> splices;
  std::vector<Phrase> phrases;
  std::vector<std::vector<Phrase>> owners;  // by word: one of these must outlast a separator that is dropped
  // By word of the pattern: the first word that repeats it or is filled by it, or kNone.
  std::vector<std::uint32_t> heirs;
  bool is_parsed = false;  // or else all between two holes is one word
  bool is_the_pattern = false;
  bool is_one_phrase = false;
  bool is_one_statement = false;  // with its `;`, and without holes
  bool is_clause = false;
  bool is_dotted_name = false;
  bool adds_lines = false;       // it has a line break that the pattern has not
  bool wants_semicolon = false;  // or a line break that is a leaf, after its last word
  bool has_comment = false;

 private:
  struct SpeltHole {
    TextSpan span;
    std::uint32_t source;
    bool is_run;
  };

  [[nodiscard]] std::vector<bool> find_holes_in_names(const HoledText& holed) const;
  std::vector<SpeltHole> spell(const HoledText& holed);
  std::optional<Chart> parse(const std::vector<Hole>& holes);
  void take_words(const Chart& chart, const std::vector<SpeltHole>& holes);
  void take_phrases(const Chart& chart);
  void take_pieces(const std::vector<SpeltHole>& holes);
  void pair_with_pattern();
};

}  // namespace coppice::internal
