// Numbers and escapes in the text of a test.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace coppice::cli {

// The whole text, or nothing.
std::optional<std::uint64_t> read_number(std::string_view text, int base = 10);

// The input of an `:escaped` test. Sets `mistake` at a bad escape.
std::string unescape_input(std::string_view text, std::string& mistake);

// What trees show beside their kinds. Tree-sitter's have no text of leaves, and may have no fields.
struct TreeDetail {
  bool text = true;
  bool fields = true;
};

// Throws std::invalid_argument at a string that is not well formed.
TreeDetail detail_of_trees(std::string_view text);

// Splits S-expressions into trees and writes each in one way, so that equal trees have equal text.
// Throws std::invalid_argument if they are not well formed.
std::vector<std::string> normalize_trees(std::string_view text, TreeDetail detail = {});

}  // namespace coppice::cli
