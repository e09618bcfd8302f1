// The file that --paths names: one path a line, or each ended by NUL as from `find -print0`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace coppice::cli {

inline constexpr std::string_view kStandardInput = "-";

class PathList {
 public:
  explicit PathList(std::string path) : path_(std::move(path)) {}

  [[nodiscard]] const std::string& path() const { return path_; }
  // Reads a file anew each time, and a pipe once. Throws FileError.
  [[nodiscard]] std::vector<std::string> read() const;

 private:
  std::string path_;
  mutable std::optional<std::vector<std::string>> from_pipe_;
};

}  // namespace coppice::cli
