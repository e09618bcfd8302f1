// The settings that git would use in a repository, read as git-config(1) describes.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace coppice::cli {

class GitConfig {
 public:
  // The two differ in a linked work tree.
  GitConfig(std::filesystem::path git_folder, const std::filesystem::path& common_folder);

  // Names are in lower case, such as "core.ignorecase". Empty if it is not set.
  [[nodiscard]] std::string value(const std::string& name) const;
  [[nodiscard]] bool is_true(const std::string& name) const;
  // `core.excludesFile` or its default.
  [[nodiscard]] std::filesystem::path excludes_file() const;

 private:
  void read(const std::filesystem::path& file, int depth = 0);
  [[nodiscard]] bool holds(std::string_view condition, const std::filesystem::path& file) const;

  std::filesystem::path git_folder_;
  std::map<std::string, std::string> values_;
};

}  // namespace coppice::cli
