// A small alphabet that stands for all of Unicode.
#pragma once

#include <vector>

#include "grammar/lexicon.hpp"

namespace coppice::internal::analysis {

// One character from each class that no set of the lexicon divides. The most readable come first.
std::vector<char32_t> choose_letters(const Lexicon& lexicon);

// Whether a reader would take the byte for part of a word.
inline bool is_word_byte(char c) {
  return c == '_' || (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z') || (c & '\x80') != 0;
}

inline bool is_blank_byte(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

}  // namespace coppice::internal::analysis
