// Reading files, and questions about paths.
#pragma once

#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coppice/diagnostic.hpp"

namespace coppice::cli {

class FileError : public std::runtime_error {
 public:
  explicit FileError(Diagnostic diagnostic);
  FileError(std::string path, std::string message);
  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

// "cannot VERB this file", and why.
FileError failure_to(const char* verb, const std::string& path, int error = errno);

// These throw FileError. They refuse more than `limit` bytes, since a device may never end.
inline constexpr std::uint64_t kLargestAuxiliaryFile = std::uint64_t{1} << 30U;
std::string read_standard_input(std::uint64_t limit = kLargestAuxiliaryFile);
std::string read_file(const std::string& path, std::uint64_t limit = kLargestAuxiliaryFile);
// These two give nothing unless there is a regular file, and leave out a UTF-8 byte-order mark.
std::string read_if_present(const std::string& path);
std::string read_first_line(const std::string& path);

// The same for all names of a file: its device and its number there.
using FileId = std::pair<std::uint64_t, std::uint64_t>;
std::optional<FileId> file_id(const std::string& path);

bool is_folder(const std::string& path);
bool is_file(const std::filesystem::path& path);
// Whether this errno says that a path leads to nothing.
bool is_absence(int error);
// Absolute, and without links as far as it exists.
std::filesystem::path real_path(const std::filesystem::path& path);
// The way from a folder down to a path, if there is one. Both are real paths.
std::optional<std::filesystem::path> path_under(const std::filesystem::path& folder,
                                                const std::filesystem::path& path);
// After the last slash. A std::filesystem::path would be slow to split into its parts.
std::string_view last_name(std::string_view path);

// Without their line breaks, which are LF or CRLF, or else `separator`.
std::vector<std::string_view> split_lines(std::string_view text, char separator = '\n');

}  // namespace coppice::cli
