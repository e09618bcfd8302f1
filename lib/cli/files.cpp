#include "cli/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <system_error>
#include <tuple>
#include <utility>

#include "cli/console.hpp"

namespace coppice::cli {
namespace {

struct StreamCloser {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, StreamCloser>;

FileError failure_to(const std::string& verb, const std::string& path, int error = errno) {
  return {path, "cannot " + verb + " this file: " + std::generic_category().message(error)};
}

bool write_all(const Stream& stream, std::string_view bytes) {
  return stream && std::fwrite(bytes.data(), 1, bytes.size(), stream.get()) == bytes.size() &&
         std::fflush(stream.get()) == 0;
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return DEFFILEMODE & ~mask;
}

// A rename would part the file from its other hard links. The draft stays until the new bytes are safe.
void overwrite_from_draft(const std::string& path, std::string_view bytes, const std::string& draft) {
  const Stream stream(std::fopen(path.c_str(), "r+b"));
  if (!write_all(stream, bytes) || ftruncate(fileno(stream.get()), static_cast<off_t>(bytes.size())) != 0 ||
      fsync(fileno(stream.get())) != 0) {
    throw FileError(path, failure_to("write", path).diagnostic().message + "; its new text is in " + draft);
  }
  std::remove(draft.c_str());
}

struct FolderEntry {
  std::string path;
  bool is_folder = false;
};

std::error_code list_folder(const std::string& folder, std::vector<FolderEntry>& entries) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    // What cannot be examined, such as a broken link, counts as a file, and reading it will say why.
    std::error_code unknown;
    if (entry->is_regular_file(unknown) || unknown) {
      entries.push_back({entry->path().string(), false});
    } else if (entry->is_directory(unknown) && !entry->is_symlink(unknown)) {
      entries.push_back({entry->path().string(), true});
    }
  }
  return error;
}

}  // namespace

FileError::FileError(Diagnostic diagnostic)
    : std::runtime_error(diagnostic.message), diagnostic_(std::move(diagnostic)) {}

FileError::FileError(std::string path, std::string message)
    : FileError(make_diagnostic(Severity::error, std::move(path), std::move(message))) {}

std::string read_stream(std::FILE* stream, const std::string& name, std::uint64_t limit) {
  std::string bytes;
  std::array<char, BUFSIZ> piece{};
  while (std::feof(stream) == 0) {
    const std::size_t size = std::fread(piece.data(), 1, piece.size(), stream);
    if (std::ferror(stream) != 0) throw failure_to("read", name);
    bytes.append(piece.data(), size);
    if (bytes.size() > limit)
      throw FileError(name, "this file is larger than the limit of " + std::to_string(limit) +
                                " bytes; for an input, raise it with --max-input");
  }
  return bytes;
}

std::string read_file(const std::string& path, std::uint64_t limit) {
  const Stream stream(std::fopen(path.c_str(), "rb"));
  if (!stream) throw failure_to("read", path);
  return read_stream(stream.get(), path, limit);
}

void write_file(const std::string& path, std::string_view bytes) {
  const Stream stream(std::fopen(path.c_str(), "wb"));
  if (!write_all(stream, bytes)) throw failure_to("write", path);
}

void replace_file(const std::string& path, std::string_view bytes) {
  std::error_code error;
  const std::filesystem::path target = std::filesystem::weakly_canonical(path, error);
  if (error) throw failure_to("write", path, error.value());
  struct stat old {};
  const bool exists = stat(target.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) return write_file(path, bytes);
  if (exists && access(target.c_str(), W_OK) != 0) throw failure_to("write", path);
  std::string draft = (target.parent_path() / ".coppice-XXXXXX").string();
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0) throw failure_to("write", path);
  const Stream stream(fdopen(descriptor, "wb"));
  // Only root may give a file away, so for others the owner may change.
  if (exists) std::ignore = fchown(descriptor, old.st_uid, old.st_gid);
  const bool is_drafted = write_all(stream, bytes) &&
                          fchmod(descriptor, exists ? old.st_mode : new_file_mode()) == 0 &&
                          fsync(descriptor) == 0;
  if (is_drafted && old.st_nlink > 1) return overwrite_from_draft(path, bytes, draft);
  if (is_drafted && std::rename(draft.c_str(), target.c_str()) == 0) return;
  const int cause = errno;
  std::remove(draft.c_str());
  throw failure_to("write", path, cause);
}

std::optional<FileId> file_id(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileId(status.st_dev, status.st_ino);
}

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

void visit_files(const std::string& folder, const std::function<void(FoundFile)>& visit) {
  std::vector<FolderEntry> pending{{folder, true}};
  while (!pending.empty()) {
    FolderEntry entry = std::move(pending.back());
    pending.pop_back();
    if (!entry.is_folder) {
      visit({std::move(entry.path), ""});
      continue;
    }
    const auto first = static_cast<std::ptrdiff_t>(pending.size());
    if (const std::error_code error = list_folder(entry.path, pending)) {
      visit({entry.path, "cannot read this folder: " + error.message()});
    }
    std::sort(pending.begin() + first, pending.end(),
              [](const FolderEntry& a, const FolderEntry& b) { return a.path > b.path; });
  }
}

std::vector<FoundFile> find_files(const std::string& folder) {
  std::vector<FoundFile> files;
  visit_files(folder, [&](FoundFile file) { files.push_back(std::move(file)); });
  return files;
}

std::vector<std::string_view> split_lines(std::string_view text, char separator) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (separator == '\n' && line.ends_with('\r')) line.remove_suffix(1);
    lines.push_back(line);
  }
  return lines;
}

}  // namespace coppice::cli
