// The encodings that CPython knows, by its names, since coding comments are mostly written for it. ICU lacks
// some of them, and means another table by some of their names.
#pragma once

#include <string_view>

namespace coppice::internal {

// The nearest converter, and the corrections that make it exact.
struct Codec {
  enum class Library { icu, iconv };

  std::string_view names;  // in lower case, without punctuation, parted by blanks
  std::string_view converter;
  Library library = Library::icu;
  // Where the converter gives given[i], the encoding means meant[i].
  std::u32string_view given{};
  std::u32string_view meant{};
  // What the converter refuses: sequences of one length with their characters, or all of another encoding.
  std::string_view extra_bytes{};
  std::u32string_view extra_chars{};
  std::string_view supplement{};
  // An escape sequence that the converter knows only in its short form.
  std::string_view escape{};
  std::string_view short_escape{};
};

// Case and punctuation do not count. Null for a name that CPython does not know.
const Codec* find_codec(std::string_view name);

}  // namespace coppice::internal
