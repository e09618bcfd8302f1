// Reading, writing and finding files.
#pragma once

#include <cstdint>
#include <cstdio>
#include <functional>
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

// These throw FileError. The two that read refuse more than `limit` bytes, since a device may never end.
inline constexpr std::uint64_t kLargestAuxiliaryFile = std::uint64_t{1} << 30U;
std::string read_stream(std::FILE* stream, const std::string& name,
                        std::uint64_t limit = kLargestAuxiliaryFile);
std::string read_file(const std::string& path, std::uint64_t limit = kLargestAuxiliaryFile);
void write_file(const std::string& path, std::string_view bytes);
// All or nothing. An existing file keeps its permissions, and a link to it stays a link.
void replace_file(const std::string& path, std::string_view bytes);

struct FoundFile {
  std::string path;
  std::string problem;  // if not empty, `path` is a folder that could not be read
};

// The same for all names of a file: its device and its number there.
using FileId = std::pair<std::uint64_t, std::uint64_t>;
std::optional<FileId> file_id(const std::string& path);

bool is_folder(const std::string& path);
// The files in and under a folder, sorted within each folder. Leaves out links to folders, so it cannot
// loop, and devices and pipes, which could block a read.
void visit_files(const std::string& folder, const std::function<void(FoundFile)>& visit);
std::vector<FoundFile> find_files(const std::string& folder);

// Without their line breaks, which are LF or CRLF, or else `separator`.
std::vector<std::string_view> split_lines(std::string_view text, char separator = '\n');

}  // namespace coppice::cli
