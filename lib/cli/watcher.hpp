// Waits until one of the files of a run changes.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>

#include "cli/folder_walk.hpp"

namespace coppice::cli {

class Watcher {
 public:
  // Whether a run would read this file, which was found in or under that folder.
  using Filter = std::function<bool(const std::string& folder, const std::string& path)>;

  explicit Watcher(WalkSettings walk);

  // A file, which need not exist, or a folder with all in it. Call it before reading them, so that no change
  // is missed.
  void note(const std::string& path);
  // Passes over the files that standard output and standard error go to. Then forgets all that was noted.
  void wait(const Filter& is_input);

 private:
  using Stamp = std::array<std::int64_t, 5>;
  using Stamps = std::map<std::string, Stamp>;      // by file
  using AllStamps = std::map<std::string, Stamps>;  // by the path that was noted

  [[nodiscard]] Stamps look_at(const std::string& path, const Filter& is_input) const;
  AllStamps look_again(const Filter& is_input, std::chrono::duration<double> pause);

  WalkSettings walk_;
  AllStamps stamps_;
  std::chrono::duration<double> cost_of_look_{};
};

}  // namespace coppice::cli
