// Finds the phrases of a tree that fit a pattern.
#pragma once

#include <cstdint>
#include <vector>

#include "search/captures.hpp"
#include "search/search_pattern.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

struct FoundMatch {
  Captured whole;
  std::vector<Captured> captures;    // by hole
  std::vector<std::uint32_t> nodes;  // the named ones that have a leaf
};

// In text order, an outer match before those inside it. `top` is a node to stay within. Throws LimitReached.
std::vector<FoundMatch> find_matches(const SearchPattern& pattern, const FlatTree& tree,
                                     std::string_view text, Budget& budget, std::uint32_t top = kNone);

}  // namespace coppice::internal
