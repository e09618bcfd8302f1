#include "text/validate.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kBlock = 32;

bool is_ascii_block(const char* at) {
  std::array<std::uint64_t, kBlock / 8> words{};
  std::memcpy(words.data(), at, kBlock);
  return ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) == 0;
}

inline std::size_t multibyte_length(const char* at, std::size_t available) {
  const auto lead = static_cast<unsigned char>(at[0]);
  if (lead < 0xC2 || lead > 0xF4 || available < 2 || !is_continuation_byte(at[1])) return 0;
  if (lead < 0xE0) return 2;
  const auto second = static_cast<unsigned char>(at[1]);
  if (available < 3 || !is_continuation_byte(at[2])) return 0;
  if (lead < 0xF0) return (lead == 0xE0 && second < 0xA0) || (lead == 0xED && second >= 0xA0) ? 0 : 3;
  if (available < 4 || !is_continuation_byte(at[3])) return 0;
  return (lead == 0xF0 && second < 0x90) || (lead == 0xF4 && second >= 0x90) ? 0 : 4;
}

}  // namespace

std::size_t utf8_char_length(std::string_view bytes) {
  if (bytes.empty()) return 0;
  return static_cast<unsigned char>(bytes[0]) < 0x80 ? 1 : multibyte_length(bytes.data(), bytes.size());
}

std::size_t valid_utf8_length(std::string_view bytes) {
  const std::size_t size = bytes.size();
  std::size_t at = 0;
  while (at < size) {
    while (size - at >= kBlock && is_ascii_block(bytes.data() + at)) at += kBlock;
    for (const std::size_t stop = std::min(size, at + kBlock); at < stop;) {
      if (static_cast<unsigned char>(bytes[at]) < 0x80) {
        ++at;
        continue;
      }
      const std::size_t length = multibyte_length(bytes.data() + at, size - at);
      if (length == 0) return at;
      at += length;
    }
  }
  return size;
}

}  // namespace coppice::internal
