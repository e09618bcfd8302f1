// Steps through text that is known to be valid UTF-8.
#pragma once

#include <cstdint>
#include <string>

namespace coppice::internal {

struct DecodedChar {
  char32_t code = 0;
  std::uint32_t length = 0;
};

inline bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

inline DecodedChar decode_char(const char* at) {
  const auto lead = static_cast<unsigned char>(*at);
  if (lead < 0x80) return {lead, 1};
  const std::uint32_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  char32_t code = lead & (0x7FU >> length);
  for (std::uint32_t i = 1; i < length; ++i)
    code = (code << 6U) | (static_cast<unsigned char>(at[i]) & 0x3FU);
  return {code, length};
}

// The character that ends at `at`, which must not be the start of the text.
inline DecodedChar decode_char_before(const char* at) {
  do {
    --at;
  } while (is_continuation_byte(*at));
  return decode_char(at);
}

inline void append_char(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const std::uint32_t tail = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (std::uint32_t i = tail; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

}  // namespace coppice::internal
