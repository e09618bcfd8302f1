// Finds the phrases of a tree that fit a pattern.
#pragma once

#include <cstdint>
#include <vector>

#include "search/search_pattern.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

// Spans leave out a line break that a phrase ends in.
struct Captured {
  TextSpan span{};
  std::uint32_t first_node = 0;  // in FoundMatch::nodes
  std::uint32_t end_node = 0;
  // The pattern's token on that side of the hole is a leaf of the captured node, and lies outside `span`.
  bool shares_before = false;
  bool shares_after = false;
};

struct FoundMatch {
  Captured whole;
  std::vector<Captured> captures;    // by hole
  std::vector<std::uint32_t> nodes;  // the named ones that have a leaf
};

// In text order, an outer match before those inside it. `top` is a node to stay within. Throws LimitReached.
std::vector<FoundMatch> find_matches(const SearchPattern& pattern, const FlatTree& tree,
                                     std::string_view text, Budget& budget, std::uint32_t top = kNone);

}  // namespace coppice::internal
