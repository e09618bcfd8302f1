// Replaces matches, with brackets where the meaning needs them and nowhere else.
//
// The grammar itself is asked: a slot needs no brackets if, in a parse of the new text, what fills it is
// still one node. So priorities, label filters and tokens that run together all count. All matches are tried
// at once, which takes one parse if none needs brackets and otherwise a few.
#pragma once

#include <functional>

#include "search/renderer.hpp"

namespace coppice::internal {

struct RewriteOutcome {
  Rendering rendering;
  ParseOutcome parse;  // of its text
};

// `parse` takes a new text. Throws LimitReached.
RewriteOutcome rewrite_matches(const FlatTree& tree, std::string_view text, const SearchPattern& pattern,
                               const Replacement& replacement,
                               const std::function<ParseOutcome(std::string_view)>& parse, Budget& budget);

}  // namespace coppice::internal
