#include "forest/output_buffer.hpp"

#include <algorithm>
#include <charconv>

#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

constexpr char32_t kEscapedByteBase = 0xDC00;

// The character beyond ASCII that starts the text, or its first byte as a surrogate if there is none.
DecodedChar checked_char(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const DecodedChar bad{kEscapedByteBase + lead, 1};
  const std::size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return bad;
  if (!std::all_of(text.data() + 1, text.data() + length, is_continuation_byte)) return bad;
  const DecodedChar c = decode_char(text.data());
  const bool too_long = (length == 3 && c.code < 0x800) || (length == 4 && c.code < 0x10000);
  return too_long || c.code > 0x10FFFF || (c.code >= 0xD800 && c.code <= 0xDFFF) ? bad : c;
}

// Controls, line separators and bidirectional overrides.
bool acts_on_terminal(char32_t code) {
  return (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

void OutputBuffer::flush() {
  if (used_ > 0) open_ = open_ && sink_({bytes_.data(), used_});
  used_ = 0;
}

void OutputBuffer::put_number(std::uint64_t number) {
  constexpr std::size_t kMostDigits = 20;
  if (bytes_.size() - used_ < kMostDigits) flush();
  char* const at = bytes_.data() + used_;
  used_ += static_cast<std::size_t>(std::to_chars(at, at + kMostDigits, number).ptr - at);
}

void OutputBuffer::put_escape(char32_t code) {
  constexpr std::u32string_view kShort = U"\"\\\n\r\t\b\f";
  put('\\');
  if (const std::size_t found = kShort.find(code); found != std::u32string_view::npos) {
    put("\"\\nrtbf"[found]);
    return;
  }
  put('u');
  for (const unsigned shift : {12U, 8U, 4U, 0U}) put("0123456789abcdef"[(code >> shift) & 0xFU]);
}

void OutputBuffer::put_json_string(std::string_view text) {
  put('"');
  std::size_t written = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte >= ' ' && byte < 0x7F && byte != '"' && byte != '\\') {
      ++at;
      continue;
    }
    const DecodedChar c = byte < 0x80 ? DecodedChar{byte, 1} : checked_char(text.substr(at));
    if ((c.length == 1 && byte != 0x7F) || (terminal_ && acts_on_terminal(c.code))) {
      put(text.substr(written, at - written));
      put_escape(c.code);
      written = at + c.length;
    }
    at += c.length;
  }
  put(text.substr(written));
  put('"');
}

}  // namespace coppice::internal
