#include "cli/files.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "cli/console.hpp"
#include "cli/descriptor.hpp"

namespace coppice::cli {
namespace {

std::string read_to_end(int descriptor, const std::string& name, std::uint64_t limit) {
  std::string bytes;
  std::array<char, std::size_t{1} << 14U> piece{};
  while (const ssize_t size = read(descriptor, piece.data(), piece.size())) {
    if (size < 0 && !can_retry(descriptor, POLLIN)) throw failure_to("read", name);
    if (size > 0) bytes.append(piece.data(), static_cast<std::size_t>(size));
    if (bytes.size() > limit)
      throw FileError(name, "this file is larger than the limit of " + std::to_string(limit) +
                                " bytes; for an input, raise it with --max-input");
  }
  return bytes;
}

}  // namespace

FileError::FileError(Diagnostic diagnostic)
    : std::runtime_error(diagnostic.message), diagnostic_(std::move(diagnostic)) {}

FileError::FileError(std::string path, std::string message)
    : FileError(make_diagnostic(Severity::error, std::move(path), std::move(message))) {}

FileError failure_to(const char* verb, const std::string& path, int error) {
  return {path, std::string("cannot ") + verb + " this file: " + std::generic_category().message(error)};
}

std::string read_standard_input(std::uint64_t limit) {
  return read_to_end(STDIN_FILENO, "<stdin>", limit);
}

std::string read_file(const std::string& path, std::uint64_t limit) {
  const Descriptor file(path, O_RDONLY);
  if (!file.is_open()) throw failure_to("read", path);
  return read_to_end(file.number(), path, limit);
}

std::string read_if_present(const std::string& path) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  std::string bytes = is_file(path) ? read_file(path) : "";
  if (bytes.starts_with(kMark)) bytes.erase(0, kMark.size());
  return bytes;
}

std::string read_first_line(const std::string& path) {
  const std::string bytes = read_if_present(path);
  return bytes.substr(0, bytes.find_first_of("\r\n"));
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

bool is_file(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

bool is_absence(int error) {
  return error == ENOENT || error == ENOTDIR || error == ELOOP;
}

std::filesystem::path real_path(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  std::filesystem::path real = std::filesystem::weakly_canonical(absolute, error);
  return error ? absolute.lexically_normal() : real;
}

std::optional<std::filesystem::path> path_under(const std::filesystem::path& folder,
                                                const std::filesystem::path& path) {
  const std::filesystem::path way = path.lexically_relative(folder);
  return way.empty() || *way.begin() == ".." ? std::nullopt : std::optional(way);
}

std::string_view last_name(std::string_view path) {
  return path.substr(path.rfind('/') + 1);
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
