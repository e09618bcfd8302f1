// A grammar file as a sequence of names, literals, sets and symbols.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "notation/findings.hpp"
#include "notation/pattern.hpp"

namespace coppice::internal {

struct Lexeme {
  // Any character that begins nothing else is a symbol, so that the reader can say what it expected.
  enum class Kind : std::uint8_t { name, number, literal, set, symbol, end };
  Kind kind = Kind::end;
  bool starts_line = false;
  std::string_view text;  // as written, with any quotes or brackets
  Place place;
};

// The last lexeme is the end. Throws GrammarError at an unclosed literal, set or comment, after which
// the rest of the file cannot be trusted.
std::vector<Lexeme> split_lexemes(std::string_view text, std::uint32_t file, Findings& findings);

}  // namespace coppice::internal
