#include "text/quote.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "text/output_buffer.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kLongestQuote = 60;  // characters

std::string escape(char32_t c) {
  if (c == '\n') return "\\n";
  if (c == '\r') return "\\r";
  if (c == '\t') return "\\t";
  const auto code = static_cast<std::uint32_t>(c);
  return c < 0x80 ? fmt::format("\\x{:02X}", code) : fmt::format("\\u{{{:X}}}", code);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = utf8_char_length(text);
    if (length == 0) {
      shown += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[0]));
    } else if (const char32_t c = decode_char(text.data()).code; is_unprintable(c)) {
      shown += escape(c);
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::string backquoted(std::string_view text) {
  std::size_t end = 0;
  for (std::size_t count = 0; count < kLongestQuote && end < text.size(); ++count) {
    end += std::max<std::size_t>(utf8_char_length(text.substr(end)), 1);
  }
  return fmt::format("`{}{}`", printable(text.substr(0, end)), end < text.size() ? "..." : "");
}

std::string describe_size(std::uint64_t bytes) {
  for (const auto& [shift, unit] : {std::pair{30U, "GiB"}, {20U, "MiB"}, {10U, "KiB"}}) {
    if (bytes != 0 && bytes % (std::uint64_t{1} << shift) == 0)
      return fmt::format("{} {}", bytes >> shift, unit);
  }
  return fmt::format("{} bytes", bytes);
}

std::string json_quoted(std::string_view text, bool terminal) {
  std::string quoted;
  OutputBuffer buffer(
      [&](std::string_view piece) {
        quoted += piece;
        return true;
      },
      terminal);
  buffer.put_json_string(text);
  buffer.flush();
  return quoted;
}

}  // namespace coppice::internal
