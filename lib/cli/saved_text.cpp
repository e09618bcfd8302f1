#include "cli/saved_text.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "cli/files.hpp"
#include "cli/write_file.hpp"
#include "coppice/edit.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {

SavedText::SavedText(std::string path, Console& console) : path_(std::move(path)), bytes_(read_file(path_)) {
  DecodedText decoded = decode_text(bytes_, path_);
  for (const Diagnostic& diagnostic : decoded.diagnostics) {
    if (diagnostic.severity == Severity::error) throw FileError(diagnostic);
  }
  console.report(decoded.diagnostics);
  text_ = std::move(decoded.text);
}

void SavedText::replace(std::string_view text) const {
  // Only what lies between the first and the last difference is written anew.
  auto head = static_cast<std::size_t>(std::ranges::mismatch(text_, text).in1 - text_.begin());
  auto tail =
      static_cast<std::size_t>(std::mismatch(text_.rbegin(), text_.rend() - static_cast<std::ptrdiff_t>(head),
                                             text.rbegin(), text.rend() - static_cast<std::ptrdiff_t>(head))
                                   .first -
                               text_.rbegin());
  const auto is_inside_char = [&](std::size_t at) { return (text_[at] & 0xC0) == 0x80; };
  while (is_inside_char(head)) --head;
  while (is_inside_char(text_.size() - tail)) --tail;
  replace_file(path_, edit_bytes(bytes_, {{head, text_.size() - tail,
                                           std::string(text.substr(head, text.size() - tail - head))}}));
}

}  // namespace coppice::cli
