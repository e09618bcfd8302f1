#include "text/unicode.hpp"

#include <unicode/uchar.h>

#include <cstdint>

namespace coppice::internal {
namespace {

bool in_categories(char32_t c, std::uint32_t mask) {
  return (U_GET_GC_MASK(static_cast<UChar32>(c)) & mask) != 0;
}

}  // namespace

bool is_letter(char32_t c) {
  if (c < 0x80) return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  return in_categories(c, U_GC_L_MASK);
}

bool is_digit(char32_t c) {
  if (c < 0x80) return c >= '0' && c <= '9';
  return in_categories(c, U_GC_ND_MASK);
}

bool is_unprintable(char32_t c) {
  if (c < 0x80) return c < ' ' || c == 0x7F;
  return in_categories(c, U_GC_CC_MASK | U_GC_CF_MASK | U_GC_ZL_MASK | U_GC_ZP_MASK);
}

std::size_t display_width(char32_t c) {
  if (c < 0x80) return 1;
  if (in_categories(c, U_GC_MN_MASK | U_GC_ME_MASK)) return 0;
  const auto code = static_cast<UChar32>(c);
  const int jamo = u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE);
  if (jamo == U_HST_VOWEL_JAMO || jamo == U_HST_TRAILING_JAMO) return 0;
  const int width = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

}  // namespace coppice::internal
