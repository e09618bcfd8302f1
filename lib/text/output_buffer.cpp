#include "text/output_buffer.hpp"

#include <charconv>

#include "text/unicode.hpp"
#include "text/utf8.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

constexpr char32_t kEscapedByteBase = 0xDC00;

// The character that starts the text, or its first byte as a surrogate if there is none.
DecodedChar checked_char(std::string_view text) {
  if (utf8_char_length(text) != 0) return decode_char(text.data());
  return {kEscapedByteBase + static_cast<unsigned char>(text.front()), 1};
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
  if (code > 0xFFFF) {
    put_escape(0xD800 + ((code - 0x10000) >> 10U));
    put_escape(0xDC00 + (code & 0x3FFU));
    return;
  }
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
    const DecodedChar c = checked_char(text.substr(at));
    if ((c.length == 1 && byte != 0x7F) || (terminal_ && is_unprintable(c.code))) {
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
