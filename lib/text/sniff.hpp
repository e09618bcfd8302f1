// What the first bytes of a file say about its encoding.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace coppice::internal {

// The UTF-16 or UTF-32 that a byte-order mark names, such as "UTF-16LE", or else an empty name.
std::string_view marked_wide_encoding(std::string_view bytes);

// The same for a file without a mark, going by where its zero bytes are.
std::string_view guessed_wide_encoding(std::string_view bytes);

// Text may hold a stray control character, so a file that is valid UTF-8 gets the benefit of the doubt.
bool looks_binary(std::string_view bytes, bool valid_utf8);

// A comment in the first two lines that declares the encoding, such as `# -*- coding: latin-1 -*-`. After
// `#`, it is whatever Python takes for one. Any other is a mode line of Emacs or Vim, or says nothing else.
struct CodingComment {
  std::string_view name;  // as written, within the bytes
  std::string encoding;   // without what Emacs and Python add to a name
  bool certain = false;   // false for `encoding:` and the like, whose name may be prose
};
std::optional<CodingComment> find_coding_comment(std::string_view bytes);

// Whether a name is UTF-8, however it is spelt.
bool names_utf8(std::string_view name);

}  // namespace coppice::internal
