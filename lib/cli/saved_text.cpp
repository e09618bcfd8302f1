#include "cli/saved_text.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "cli/files.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {
namespace {

struct UnicodeForm {
  unsigned unit_bytes;
  bool big_endian;
};

void put_code_unit(std::uint32_t unit, UnicodeForm form, std::string& out) {
  for (unsigned i = 0; i < form.unit_bytes; ++i) {
    out += static_cast<char>(unit >> (8 * (form.big_endian ? form.unit_bytes - 1 - i : i)));
  }
}

std::string encode_as(UnicodeForm form, std::string_view utf8) {
  if (form.unit_bytes == 1) return std::string(utf8);
  std::string out;
  for (std::size_t at = 0; at < utf8.size();) {
    const auto lead = static_cast<unsigned char>(utf8[at++]);
    const int length = std::countl_one(lead);
    std::uint32_t code = lead & (0x7FU >> length);
    for (int i = 1; i < length; ++i) code = (code << 6U) | (static_cast<unsigned char>(utf8[at++]) & 0x3FU);
    if (form.unit_bytes == 2 && code > 0xFFFF) {
      put_code_unit(0xD800 + ((code - 0x10000) >> 10U), form, out);
      code = 0xDC00 + (code & 0x3FFU);
    }
    put_code_unit(code, form, out);
  }
  return out;
}

}  // namespace

SavedText::SavedText(std::string path, Console& console) : path_(std::move(path)), bytes_(read_file(path_)) {
  DecodedText decoded = decode_text(bytes_, path_);
  for (const Diagnostic& diagnostic : decoded.diagnostics) {
    if (diagnostic.severity == Severity::error) throw FileError(diagnostic);
  }
  console.report(decoded.diagnostics);
  text_ = std::move(decoded.text);
}

// The right form is the one that gives the old bytes back.
void SavedText::replace(std::string_view text) const {
  for (const UnicodeForm form : {UnicodeForm{1, false}, {2, false}, {2, true}, {4, false}, {4, true}}) {
    for (const std::string mark : {"", "\xEF\xBB\xBF"}) {
      if (encode_as(form, mark + text_) == bytes_)
        return replace_file(path_, encode_as(form, mark + std::string(text)));
    }
  }
  throw FileError(path_, "this file is left as it is, since only UTF-8, UTF-16 and UTF-32 can be written");
}

}  // namespace coppice::cli
