// Parsing a text again after it has been edited. These functions may be called from any thread, and leave
// their trees as they are.
#pragma once

#include <string>
#include <vector>

#include "coppice/grammar.hpp"

namespace coppice {

/// Replaces the bytes [start, end) of a tree's text with UTF-8.
struct Edit {
  std::size_t start = 0;
  std::size_t end = 0;
  std::string text{};
};

/// The bytes [start, end) of a tree's text.
struct Range {
  std::size_t start = 0;
  std::size_t end = 0;

  friend bool operator==(const Range&, const Range&) = default;
};

/// The tree that a parse of the edited text gives, by the grammar of `old`, at the cost of parsing a few
/// kilobytes around each edit and each error. It shares the rest with `old`. All edits refer to the old text,
/// in any order; insertions at one place keep theirs. `options.encoding` is ignored, and the path is the old
/// one unless `options` has one.
///
/// Throws std::invalid_argument if edits overlap, lie outside the text, split a character or are not UTF-8,
/// or if `old` has no text since it could not be read or decoded.
COPPICE_API Tree reparse(const Tree& old, std::vector<Edit> edits, const ParseOptions& options = {});

/// The ranges of the new tree's text that are new, or that now lie in another leaf or under other kinds or
/// fields. They are in order and apart. If `edited` did not come from `old` by one reparse, all between the
/// first and the last difference of their texts counts as new.
COPPICE_API std::vector<Range> changed_ranges(const Tree& old, const Tree& edited);

/// The bytes of a file after edits of the text that a parse with this `encoding` reads from them. The
/// encoding, a byte-order mark and all bytes outside the edits stay. Throws std::invalid_argument for edits
/// as `reparse` does, and if the encoding cannot hold the new text.
COPPICE_API std::string edit_bytes(std::string_view bytes, std::vector<Edit> edits,
                                   const std::string& encoding = {});

}  // namespace coppice
