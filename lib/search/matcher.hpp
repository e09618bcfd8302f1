// Finds the phrases of a tree that fit a pattern.
#pragma once

#include <cstdint>
#include <vector>

#include "forest/sharing.hpp"
#include "search/search_pattern.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

// Spans leave out a line break that a phrase ends in.
struct Captured {
  TextSpan span{};
  std::uint32_t type = kNone;  // kNone for a run, and for a hole that shares another's capture
};

struct FoundMatch {
  Captured whole;
  std::vector<Captured> captures;  // by hole
};

TextSpan without_last_blanks(std::string_view text, TextSpan span);

// In text order, an outer match before those inside it. Throws LimitReached.
std::vector<FoundMatch> find_matches(const SearchPattern& pattern, const FlatTree& tree,
                                     std::string_view text, Budget& budget);

}  // namespace coppice::internal
