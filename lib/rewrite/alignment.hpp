// Which words of a replacement repeat which words of its pattern.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace coppice::internal {

struct AlignedWord {
  std::string_view text;  // of a hole, its name
  bool is_hole = false;
};

// For each word, the bracket that it opens or closes, or kNone.
std::vector<std::uint32_t> match_brackets(const std::vector<AlignedWord>& words);

// For each word of `to`, its partner in `from` or kNone. Equal words pair best, any two holes can, and a
// closing bracket goes with its opener. Takes time and memory for the product of the lengths, less a common
// start and end, up to a bound.
std::vector<std::uint32_t> align(const std::vector<AlignedWord>& from, const std::vector<AlignedWord>& to);

}  // namespace coppice::internal
