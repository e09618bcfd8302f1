// The paths that a repository tracks, which git never ignores.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace coppice::cli {

class GitIndex {
 public:
  // Versions 2 to 4 of gitformat-index(5). What is damaged, or lies in a shared index, counts as not tracked.
  GitIndex(std::string_view bytes, std::size_t hash_size);

  // Whether it is tracked, or has something under it that is. The path starts at the top of the work tree.
  [[nodiscard]] bool has(const std::string& path) const;

 private:
  std::vector<std::string> paths_;  // sorted
};

}  // namespace coppice::cli
