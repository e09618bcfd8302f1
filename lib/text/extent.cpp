#include "text/extent.hpp"

#include <algorithm>

#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// Without branches and in counters of one byte, so that the compiler takes many bytes at a time.
std::uint32_t count_bytes(std::string_view text, auto counts) {
  constexpr std::size_t kMostCounted = 240;
  std::uint32_t total = 0;
  for (; !text.empty(); text.remove_prefix(std::min(text.size(), kMostCounted))) {
    std::uint8_t count = 0;
    for (const char& byte : text.substr(0, kMostCounted))
      count = static_cast<std::uint8_t>(count + counts(&byte));
    total += count;
  }
  return total;
}

int ends_line(const char* at) {
  return static_cast<int>(*at == '\n') | (static_cast<int>(*at == '\r') & static_cast<int>(at[1] != '\n'));
}

Lengths lengths_of(std::string_view text) {
  constexpr unsigned char kFirstOfFourBytes = 0xF0;
  const std::uint32_t size = size32(text);
  const std::uint32_t characters =
      size - count_bytes(text, [](const char* at) { return is_continuation_byte(*at); });
  const auto is_pair = [](const char* at) { return static_cast<unsigned char>(*at) >= kFirstOfFourBytes; };
  const bool is_ascii = characters == size && (size == 0 || !is_pair(&text.back()));
  return {{size, characters, is_ascii ? size : characters + count_bytes(text, is_pair)}};
}

}  // namespace

Extent measure(std::string_view text) {
  const Lengths length = lengths_of(text);
  const std::uint32_t line_breaks = count_bytes(text, [](const char* at) { return ends_line(at); });
  if (line_breaks == 0) return {length, 0, length};
  std::size_t line_start = text.size();
  while (ends_line(&text[line_start - 1]) == 0) --line_start;
  const std::uint32_t rest = size32(text.substr(line_start));
  const bool is_ascii = length[Unit::code_points] == text.size() && length[Unit::utf16] == text.size();
  return {length, line_breaks, is_ascii ? Lengths{{rest, rest, rest}} : lengths_of(text.substr(line_start))};
}

std::size_t TextPiece::offset_of(const TextGoal& goal) const {
  Extent reached = before;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t half = (rest.size() + 1) / 2;
    const Extent further = reached + measure(rest.substr(0, half));
    if (goal.lies_before(further)) {
      rest = rest.substr(0, half - 1);
    } else {
      reached = further;
      rest.remove_prefix(half);
    }
  }
  return reached.bytes();
}

}  // namespace coppice::internal
