// The text that takes the place of each match, and where it may have brackets.
#pragma once

#include <string_view>
#include <vector>

#include "search/search_pattern.hpp"

namespace coppice::internal {

// Immutable.
struct Replacement {
  // Throws std::invalid_argument.
  Replacement(const SearchPattern& pattern, const Lowered& grammar, std::string_view text);

  // A slot is one of its holes or, last, the whole.
  [[nodiscard]] std::size_t slots() const { return sources.size() + 1; }

  std::vector<std::string> pieces;     // around the holes; lines end in LF
  std::vector<std::uint32_t> sources;  // by hole, the pattern's
  std::vector<std::vector<bool>>
      allowed;  // by slot and Kinds::brackets: whether it is still a phrase with those
};

}  // namespace coppice::internal
