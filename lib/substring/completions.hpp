// The simplest sentential forms that hold a fragment.
//
// They are the most general ones: no phrase lies wholly outside the fragment. Rekers's three rules cut
// them down. A phrase is never wrapped in another of its rule that takes in no more of the fragment, be it
// directly or through a cycle; and of two ways to finish the same beginning of a rule, the shorter is taken.
#pragma once

#include <string>
#include <vector>

#include "substring/substring_parser.hpp"

namespace coppice::internal {

// The parser must just have taken a fragment. Each is one line, with `<Rule>` for what is missing.
std::vector<std::string> list_completions(SubstringParser& parser, const ShortestYields& yields,
                                          std::size_t limit);

}  // namespace coppice::internal
