// Polling sees an editor that saves by renaming, and works on every file system.
#include "cli/watcher.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <thread>

#include "cli/files.hpp"

namespace coppice::cli {
namespace {

constexpr std::chrono::duration<double> kShortestPause = std::chrono::milliseconds(50);
constexpr int kPausePerLook = 50;  // so that waiting takes 2% of a core, however many files there are

bool is_own_output(const struct stat& file) {
  return std::ranges::any_of(std::array{STDOUT_FILENO, STDERR_FILENO}, [&](int descriptor) {
    struct stat own {};
    return fstat(descriptor, &own) == 0 && own.st_dev == file.st_dev && own.st_ino == file.st_ino;
  });
}

}  // namespace

Watcher::Watcher(WalkSettings walk) : walk_(std::move(walk)) {
  walk_.enters_git_folders = false;
}

Watcher::Stamps Watcher::look_at(const std::string& path, const Filter& is_input) const {
  Stamps stamps;
  const auto add = [&](const std::string& file) {
    struct stat status {};
    if (stat(file.c_str(), &status) != 0 || is_own_output(status)) return;
    stamps[file] = {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mode,
                    status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
  };
  if (is_folder(path)) {
    visit_files(path, walk_, [&](const FoundFile& file) {
      if (is_input(path, file.path)) add(file.path);
    });
  } else {
    add(path);
  }
  return stamps;
}

void Watcher::note(const std::string& path) {
  // Which files are inputs may depend on a grammar that is still to be read.
  if (!stamps_.contains(path)) stamps_[path] = look_at(path, [](const auto&, const auto&) { return true; });
}

Watcher::AllStamps Watcher::look_again(const Filter& is_input, std::chrono::duration<double> pause) {
  std::this_thread::sleep_for(pause);
  const std::clock_t start = std::clock();
  AllStamps stamps;
  for (const auto& [path, files] : stamps_) stamps[path] = look_at(path, is_input);
  cost_of_look_ = std::chrono::duration<double>(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  return stamps;
}

void Watcher::wait(const Filter& is_input) {
  for (auto& noted : stamps_) {
    std::erase_if(noted.second, [&](const auto& file) {
      return file.first != noted.first && !is_input(noted.first, file.first);
    });
  }
  while (look_again(is_input, std::max(kShortestPause, kPausePerLook * cost_of_look_)) == stamps_) {
  }
  // A save may take several writes, but a file that never rests must not hold up the run.
  constexpr int kMostLooks = 10;
  for (int looks = 0; looks < kMostLooks; ++looks) {
    AllStamps later = look_again(is_input, kShortestPause);
    if (later == stamps_) break;
    stamps_ = std::move(later);
  }
  stamps_.clear();
}

}  // namespace coppice::cli
