// A short text in which a match has the same surroundings as in the whole: each long list keeps only its ends
// and the items around the match. A mend is tried on that, at a cost that does not grow with the file.
#pragma once

#include <vector>

#include "rewrite/decisions.hpp"

namespace coppice::internal {

// The stretches to leave out, in text order. Each runs from the start of one item to that of a later one.
// That is a guess: the rest may not parse, or may not behave as the whole does.
std::vector<WordRange> cuts_around(const Decisions& decisions, WordRange focus);

}  // namespace coppice::internal
