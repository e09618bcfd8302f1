#include "cli/write_file.hpp"

#include <sys/stat.h>

#include <array>
#include <climits>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <random>
#include <system_error>
#include <tuple>

#include "cli/descriptor.hpp"
#include "cli/escapes.hpp"
#include "cli/file_metadata.hpp"
#include "cli/files.hpp"
#include "cli/signal_hold.hpp"

namespace coppice::cli {
namespace {

namespace fs = std::filesystem;

// Where a path leads through symbolic links. No file need be there.
struct Destination {
  fs::path path;
  std::optional<int> descriptor{};  // one that this process has open for writing
};

Destination destination_of(const std::string& path) {
  constexpr int kMostLinks = 40;
  fs::path at = path;
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code error;
    const auto number = read_number(at.filename().string());
    if (number && *number <= INT_MAX && fs::equivalent(at.parent_path(), "/dev/fd", error)) {
      const int flags = fcntl(static_cast<int>(*number), F_GETFL);
      if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) return {at, static_cast<int>(*number)};
    }
    const fs::path next = fs::read_symlink(at, error);
    if (error) return {at};
    at = at.parent_path() / next;
  }
  throw failure_to("write", path, ELOOP);
}

// A new file beside the one that it is for. It is removed unless it is kept.
class Draft {
 public:
  // Not mkstemp, since only the mode that a file is made with lets the umask and a default ACL act.
  Draft(const fs::path& folder, mode_t mode) {
    constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz0123456789";
    std::random_device dice;
    do {
      std::string name = ".coppice-";
      for (int i = 0; i < 6; ++i) name += kLetters[dice() % kLetters.size()];
      path_ = (folder / name).string();
      file_.emplace(path_, O_WRONLY | O_CREAT | O_EXCL, mode);
    } while (!file_->is_open() && errno == EEXIST);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (file_->is_open() && !is_kept_) unlink(path_.c_str());
  }

  [[nodiscard]] const Descriptor& file() const { return *file_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  void keep() { is_kept_ = true; }
  bool rename_to(const fs::path& target) {
    return is_kept_ = std::rename(path_.c_str(), target.c_str()) == 0;
  }

 private:
  std::string path_;
  std::optional<Descriptor> file_;
  bool is_kept_ = false;
};

// So that a full disk shows before any old byte is gone.
void reserve_space(const Descriptor& file, const std::string& path, off_t size) {
  struct stat old {};
  if (fstat(file.number(), &old) != 0) throw failure_to("write", path);
  int error = size == 0 ? 0 : EINTR;
  while (error == EINTR) error = posix_fallocate(file.number(), 0, size);
  if (error == 0 || error == EOPNOTSUPP || error == EINVAL) return;  // some file systems cannot reserve
  std::ignore = ftruncate(file.number(), old.st_size);
  futimens(file.number(), std::array{old.st_atim, old.st_mtim}.data());
  throw failure_to("write", path, error);
}

void overwrite(const std::string& path, std::string_view bytes, const FileMetadata& metadata, Draft& draft) {
  const Descriptor file(path, O_RDWR);
  if (!file.is_open()) throw failure_to("write", path);
  const auto size = static_cast<off_t>(bytes.size());
  reserve_space(file, path, size);
  if (!write_all(file.number(), bytes) || ftruncate(file.number(), size) != 0 || fsync(file.number()) != 0) {
    const FileError failure = failure_to("write", path);
    draft.keep();
    throw FileError(path, failure.diagnostic().message + "; its new text is in " + draft.path());
  }
  metadata.give_to(file.number());  // a write drops capabilities and the set-user-ID bit
}

}  // namespace

void write_file(const std::string& path, std::string_view bytes) {
  // Opening it anew would fail for a socket, and lose what `>>` was to keep.
  if (const std::optional<int> descriptor = destination_of(path).descriptor) {
    if (!write_all(*descriptor, bytes)) throw failure_to("write", path);
    return;
  }
  const Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE);
  if (!file.is_open() || !write_all(file.number(), bytes)) throw failure_to("write", path);
}

void replace_file(const std::string& path, std::string_view bytes) {
  const Destination target = destination_of(path);
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (target.descriptor || (exists && !S_ISREG(old.st_mode))) return write_file(path, bytes);
  if (exists && access(path.c_str(), W_OK) != 0) throw failure_to("write", path);
  const std::optional<FileMetadata> metadata = exists ? std::optional(FileMetadata(path, old)) : std::nullopt;

  const SignalHold hold;
  Draft draft(target.path.parent_path(), exists ? S_IRUSR | S_IWUSR : DEFFILEMODE);
  const int file = draft.file().number();
  if (!draft.file().is_open() || !write_all(file, bytes)) throw failure_to("write", path);
  // A rename would part the file from its other hard links, and only root may give a file away.
  const bool can_stand_in = !exists || (old.st_nlink == 1 && metadata->give_to(file));
  if (fsync(file) != 0) throw failure_to("write", path);
  if (can_stand_in && draft.rename_to(target.path)) return;
  if (!exists) throw failure_to("write", path);
  overwrite(path, bytes, *metadata, draft);
}

}  // namespace coppice::cli
