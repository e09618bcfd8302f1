// Finds the comments in layout: its outermost named tokens.
//
// The recognizer can tell them in any layout. But mostly the first character of a piece leaves a few
// patterns, each of which is one whole comment or holds none, and the DFA finds the longest of those.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "automata/scanner.hpp"
#include "grammar/lowering/first_chars.hpp"

namespace coppice::internal {

class CommentFinder {
 public:
  CommentFinder(const Lowered& grammar, Scanner& scanner, bool automata);

  // The first byte from here on at which a comment might begin, or the end.
  [[nodiscard]] std::uint32_t next_possible(std::string_view text, std::uint32_t from) const;
  // Appends those of the layout that begins at `start` in the scanner's text, as far as they end by `end`.
  void list(std::uint32_t layout, std::uint32_t start, std::uint32_t end, std::vector<NamedToken>& comments);

 private:
  struct Piece {
    Scanner::Query query;
    std::uint32_t type;  // kNone if it holds no comment
  };
  struct Plan {
    bool is_made = false;
    bool needs_recognizer = false;
    std::vector<Piece> pieces;
  };

  const Plan& plan(std::uint32_t layout, char first);
  bool add_pieces(std::uint32_t id, std::uint32_t first, std::uint32_t depth, std::vector<Piece>& pieces);
  // Nothing if only the recognizer can tell.
  std::optional<NamedToken> next_piece(std::uint32_t layout, std::uint32_t start);

  const Lowered& grammar_;
  Scanner& scanner_;
  bool automata_;
  FirstChars first_chars_;
  std::vector<BitSet> comment_chars_;  // by term, the first characters of the comments in it
  bool has_comments_ = false;
  std::array<bool, 256> begins_comment_{};
  std::vector<std::vector<Plan>> plans_;  // by layout and first character
};

}  // namespace coppice::internal
