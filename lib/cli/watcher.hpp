// Waits until one of the files of a run changes.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace coppice::cli {

class Watcher {
 public:
  // A file, which need not exist, or a folder with all in it. Call it before reading them, so that no change
  // is missed.
  void note(const std::string& path);
  // Then forgets all that was noted.
  void wait();

 private:
  using Stamp = std::vector<std::uint64_t>;
  using Stamps = std::map<std::string, Stamp>;

  static Stamp stamp_of(const std::string& path);
  [[nodiscard]] Stamps look_again() const;

  Stamps stamps_;
};

}  // namespace coppice::cli
