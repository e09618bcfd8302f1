#include "cli/path_list.hpp"

#include "cli/files.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {

std::vector<std::string> PathList::read() const {
  if (from_pipe_) return *from_pipe_;
  const bool is_pipe = path_ == kStandardInput || !is_file(path_);
  std::string list = path_ == kStandardInput ? read_standard_input() : read_file(path_);
  // Paths are bytes, so only a byte-order mark makes this a text to decode.
  if (list.starts_with("\xEF\xBB\xBF") || list.starts_with("\xFF\xFE") || list.starts_with("\xFE\xFF")) {
    DecodedText decoded = decode_text(list, path_);
    if (!decoded.diagnostics.empty()) throw FileError(decoded.diagnostics.front());
    list = std::move(decoded.text);
  }
  std::vector<std::string> paths;
  for (const std::string_view line : split_lines(list, list.find('\0') == std::string::npos ? '\n' : '\0')) {
    if (!line.empty()) paths.emplace_back(line);
  }
  if (is_pipe) from_pipe_ = paths;
  return paths;
}

}  // namespace coppice::cli
