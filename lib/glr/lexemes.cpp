#include "glr/lexemes.hpp"

#include <algorithm>

#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

bool is_word_char(char32_t c) {
  return c == '_' || is_letter(c) || is_digit(c);
}

BitSet free_standing_tokens(const Lowered& grammar) {
  BitSet tokens;
  for (const Terminal& terminal : grammar.terminals) {
    if (!grammar.gives_up_layout(terminal) || grammar.tokens[terminal.token].literal)
      tokens.insert(terminal.token);
  }
  return tokens;
}

}  // namespace

std::uint32_t lexeme_end(Workspace& work, std::uint32_t start) {
  if (start == work.text.size()) return start;
  if (!work.any_lexeme) work.any_lexeme = work.scanner.token_query(free_standing_tokens(work.grammar));
  const std::vector<Match>& matches = work.scanner.scan_all(*work.any_lexeme, start);
  if (!matches.empty()) return matches.back().end;
  std::uint32_t end = start;
  while (end < work.text.size() && work.grammar.first_layout != 0 &&
         is_word_char(decode_char(&work.text[end]).code))
    end += decode_char(&work.text[end]).length;
  return std::max(end, start + decode_char(&work.text[start]).length);
}

std::uint32_t word_start(std::string_view text, std::uint32_t end) {
  while (end > 0 && is_word_char(decode_char_before(text.data() + end).code))
    end -= decode_char_before(text.data() + end).length;
  return end;
}

}  // namespace coppice::internal
