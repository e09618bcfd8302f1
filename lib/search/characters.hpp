// The few classes of characters that search and rewrite tell apart without asking the grammar.
#pragma once

#include <string_view>

namespace coppice::internal {

inline constexpr std::string_view kBlanks = " \t\r\n\f\v";
inline constexpr std::string_view kSpaces = " \t\f\v";
inline constexpr std::string_view kLineBreaks = "\r\n";

inline bool is_blank(std::string_view text) {
  return text.find_first_not_of(kBlanks) == std::string_view::npos;
}

inline bool has_line_break(std::string_view text) {
  return text.find_first_of(kLineBreaks) != std::string_view::npos;
}

// All beyond ASCII counts.
inline bool is_word_byte(char c) {
  return c == '_' || (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z') ||
         static_cast<unsigned char>(c) >= 0x80;
}

inline bool is_opening_bracket(std::string_view text) {
  return text == "(" || text == "[" || text == "{";
}

inline bool is_closing_bracket(std::string_view text) {
  return text == ")" || text == "]" || text == "}";
}

inline std::string_view without_first(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.size(), text.find_first_not_of(characters)));
}

inline std::string_view without_last(std::string_view text, std::string_view characters) {
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

inline std::string_view last_line(std::string_view text) {
  return text.substr(text.find_last_of(kLineBreaks) + 1);
}

inline std::string_view leading_spaces(std::string_view text) {
  return text.substr(0, text.find_first_not_of(kSpaces));
}

}  // namespace coppice::internal
