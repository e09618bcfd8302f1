// What git ignores in a folder. This reads git's files and never runs git, which need not be installed.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "cli/glob.hpp"

namespace coppice::cli {

// All members throw FileError if one of git's files is there and cannot be read.
class IgnoreScope {
 public:
  // For a folder that the user has named. If git ignores it, the patterns that say so are set aside.
  static IgnoreScope of_named_folder(const std::string& folder);

  // For a folder in this one.
  [[nodiscard]] IgnoreScope enter(std::string_view name) const;
  // About an entry of this folder. An ignored folder with a tracked file in it is not left out.
  [[nodiscard]] bool leaves_out(std::string_view name, bool is_folder) const;
  // Whether the file that a link leads to is left out, as seen from this named folder.
  [[nodiscard]] bool leaves_out_target(const std::string& link) const;

 private:
  struct Repository;
  struct PatternFile {
    std::size_t depth;  // of the folder that it is for
    std::shared_ptr<const std::vector<Glob>> globs;
  };

  // Outside a repository, only the .gitignore files in and under a named folder count.
  static IgnoreScope of_root();
  void read_folder();
  void add_patterns(const std::filesystem::path& file);
  [[nodiscard]] bool patterns_exclude(std::string_view name, bool is_folder) const;
  void set_aside_patterns_for_folder();

  std::filesystem::path folder_;  // without links
  std::shared_ptr<Repository> repository_;
  std::vector<PatternFile> files_;  // a later one overrides an earlier one
  bool is_ignored_ = false;
  bool is_in_named_folder_ = false;
};

}  // namespace coppice::cli
