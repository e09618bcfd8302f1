// The grammars that are compiled into the library. cmake/bundler.cpp generates the definitions, which
// are constant data: they cost nothing at start-up and live as long as the program.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace coppice::internal {

struct BundledFile {
  std::string_view path;  // under grammars/, such as "pascal/types.cop"
  std::string_view text;
};

struct BundledLanguage {
  std::string_view name;                         // "java" or "c/ambiguous"
  std::string_view root;                         // its file
  std::span<const std::string_view> extensions;  // as the grammar declares them
  std::string_view image;                        // from Engine::image with all fast paths; 8-byte aligned
};

std::span<const BundledFile> bundled_files();
// Sorted by name, so "c" comes before "c/ambiguous".
std::span<const BundledLanguage> bundled_languages();

// Changes whenever the layout or the making of tables does.
std::uint64_t table_fingerprint();

// Fits ImportSearch::bundled.
inline std::optional<std::string_view> bundled_text(std::string_view path) {
  const auto files = bundled_files();
  const auto found =
      std::find_if(files.begin(), files.end(), [&](const BundledFile& file) { return file.path == path; });
  if (found == files.end()) return std::nullopt;
  return found->text;
}

}  // namespace coppice::internal
