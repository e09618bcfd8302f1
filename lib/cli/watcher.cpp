#include "cli/watcher.hpp"

#include <chrono>
#include <filesystem>
#include <thread>

#include "cli/files.hpp"

namespace coppice::cli {

Watcher::Stamp Watcher::stamp_of(const std::string& path) {
  Stamp stamp;
  for (const FoundFile& file : is_folder(path) ? find_files(path) : std::vector<FoundFile>{{path, ""}}) {
    std::error_code absent;
    const auto time = std::filesystem::last_write_time(file.path, absent).time_since_epoch().count();
    stamp.insert(stamp.end(), {std::hash<std::string>()(file.path), static_cast<std::uint64_t>(time),
                               std::filesystem::file_size(file.path, absent)});
  }
  return stamp;
}

void Watcher::note(const std::string& path) {
  if (!stamps_.contains(path)) stamps_[path] = stamp_of(path);
}

Watcher::Stamps Watcher::look_again() const {
  // Polling sees an editor that saves by renaming, and works on every file system.
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  Stamps stamps;
  for (const auto& [path, stamp] : stamps_) stamps[path] = stamp_of(path);
  return stamps;
}

void Watcher::wait() {
  while (look_again() == stamps_) {
  }
  // A save may take several writes, but a file that never rests must not hold up the run.
  constexpr int kMostLooks = 10;
  for (int looks = 0; looks < kMostLooks; ++looks) {
    Stamps later = look_again();
    if (later == stamps_) break;
    stamps_ = std::move(later);
  }
  stamps_.clear();
}

}  // namespace coppice::cli
