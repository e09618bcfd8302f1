// Bytes in a known encoding, to UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace coppice::internal {

struct Converted {
  std::string text;       // up to the first bytes that the encoding does not allow
  std::string bad_bytes;  // those, or nothing if all was converted
};

// Nothing if neither CPython nor ICU knows the encoding.
std::optional<Converted> convert(const std::string& encoding, std::string_view bytes);

// The other way. Nothing if the encoding lacks one of the characters.
std::optional<std::string> encode(const std::string& encoding, std::string_view text);

// Keeps what is UTF-8, and reads every other byte as Windows-1252. The five bytes that this leaves
// undefined become the control characters of the same number.
std::string repair_utf8(std::string_view bytes);

}  // namespace coppice::internal
