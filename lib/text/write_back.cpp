#include "text/write_back.hpp"

#include <algorithm>
#include <stdexcept>

#include "text/convert.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

constexpr std::string_view kMark = "\xEF\xBB\xBF";

// The fewest bytes that give so much text, or all of them.
std::size_t bytes_for_text(const std::string& encoding, std::string_view bytes, std::size_t size) {
  const auto is_enough = [&](std::size_t count) {
    return convert(encoding, bytes.substr(0, count))->text.size() >= size;
  };
  std::size_t low = 0;
  std::size_t high = size;
  for (; high < bytes.size() && !is_enough(high); high *= 2) low = high;
  for (high = std::min(high, bytes.size()); low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (is_enough(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return high;
}

// For bytes that the converter would have written otherwise: an encoding may have two codes for a character,
// or leave a choice of shifts. Each edit must start and end in the encoding's first state.
std::optional<std::string> write_spliced(std::string_view bytes, const std::string& encoding,
                                         std::string_view edited, const EditMap& map) {
  std::string result;
  std::size_t read = 0;
  std::size_t written = 0;
  for (const KeptText& kept : map) {
    const std::string_view added = edited.substr(written, kept.new_start - written);
    const bool is_as_written = convert(encoding, added)->text == added;
    result += is_as_written ? std::string(added) : encode(encoding, added).value_or("");
    bytes.remove_prefix(bytes_for_text(encoding, bytes, kept.old_start - read));
    // The shifts after kept text stay with it.
    const std::size_t size = kept.old_end - kept.old_start;
    std::size_t count = bytes_for_text(encoding, bytes, size + 1);
    // A shift and a character are not this long together.
    constexpr std::size_t kLongestStep = 16;
    for (const std::size_t least = count - std::min(count, kLongestStep); count > least; --count) {
      const Converted piece = *convert(encoding, bytes.substr(0, count));
      if (piece.text.size() == size && piece.bad_bytes.empty()) break;
    }
    result += bytes.substr(0, count);
    bytes.remove_prefix(count);
    read = kept.old_end;
    written = kept.new_end();
  }
  const Converted reread = *convert(encoding, result);
  return reread.text == edited && reread.bad_bytes.empty() ? std::optional(result) : std::nullopt;
}

// The right form is the one that gives the old bytes back. What is written must also read back, since ICU
// passes over some characters that an encoding lacks.
std::string write_encoded(std::string_view bytes, std::string_view text, const std::string& encoding,
                          std::string_view edited, const EditMap& map) {
  for (const std::string& name : {encoding, encoding + "BE", encoding + "LE"}) {
    for (const std::string_view mark : {std::string_view(), kMark}) {
      if (encode(name, std::string(mark).append(text)) != bytes) continue;
      const std::string wanted = std::string(mark).append(edited);
      const std::optional<std::string> result = encode(name, wanted);
      if (result && convert(name, *result)->text == wanted) return *result;
      throw std::invalid_argument("the new text has a character that " + printable(encoding) + " lacks");
    }
  }
  if (std::optional<std::string> spliced = write_spliced(bytes, encoding, edited, map)) return *spliced;
  throw std::invalid_argument("the text cannot be written in " + printable(encoding) +
                              " with the same bytes");
}

// A stray byte is one character of the text. If all that is not ASCII is stray, new text is written so too.
std::string write_repaired(std::string_view bytes, std::string_view text, std::string_view edited,
                           const EditMap& map) {
  const bool is_windows = convert("windows-1252", bytes)->text == text;
  std::size_t byte = 0;
  std::size_t offset = 0;
  const auto byte_at = [&](std::size_t wanted) {
    for (; offset < wanted; offset += decode_char(&text[offset]).length)
      byte += std::max<std::size_t>(utf8_char_length(bytes.substr(byte)), 1);
    return byte;
  };
  std::string result;
  std::size_t written = 0;
  for (const KeptText& kept : map) {
    const std::string_view added = edited.substr(written, kept.new_start - written);
    result += (is_windows ? encode("windows-1252", added) : std::nullopt).value_or(std::string(added));
    const std::size_t start = byte_at(kept.old_start);
    result += bytes.substr(start, byte_at(kept.old_end) - start);
    written = kept.new_end();
  }
  if (repair_utf8(result) != edited)
    throw std::invalid_argument("the new text cannot be written among bytes that are not UTF-8");
  return result;
}

}  // namespace

std::string write_back(std::string_view bytes, const Decoded& decoded, std::string_view edited,
                       const EditMap& map) {
  const std::string_view text = decoded.source->text();
  if (!decoded.encoding.empty()) return write_encoded(bytes, text, decoded.encoding, edited, map);
  const std::string_view mark = bytes.starts_with(kMark) ? kMark : "";
  bytes.remove_prefix(mark.size());
  return std::string(mark).append(bytes == text ? std::string(edited)
                                                : write_repaired(bytes, text, edited, map));
}

}  // namespace coppice::internal
