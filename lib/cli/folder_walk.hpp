// Finds the files in and under a folder.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace coppice::cli {

struct WalkSettings {
  bool obeys_git = true;  // leave out `.git` and what git ignores
  std::vector<std::string> excludes{};
  bool enters_git_folders = true;  // unless `obeys_git`
};

struct FoundFile {
  std::string path;
  std::string problem;  // if not empty, `path` is a folder that could not be read
};

// The files are sorted within each folder. Leaves out links to folders, so it cannot loop, links to nothing,
// and devices and pipes, which could block a read. Gives whether the settings left anything out.
bool visit_files(const std::string& folder, const WalkSettings& settings,
                 const std::function<void(FoundFile)>& visit);

}  // namespace coppice::cli
