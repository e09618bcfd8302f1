// Edits of a text, as `patch -p0` and `git apply -p0` read them.
#pragma once

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/edit.hpp"

namespace coppice::cli {

// The name under which both find a file: with no link, `.` or `..`, and from the working folder if it is
// there.
std::string name_in_diff(const std::string& path);

struct FileChange {
  std::string_view text;           // decoded
  const std::vector<Edit>& edits;  // of the text, in its order
  std::string_view old_bytes;
  std::string_view new_bytes;
};

// A program gets the file's own bytes, and a terminal the text with its control characters escaped.
void write_diff(std::ostream& out, std::string_view name, const FileChange& file, bool terminal);

}  // namespace coppice::cli
