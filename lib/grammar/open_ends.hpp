// The same grammar for a text that is cut out of an unknown whole.
//
// Only the lexicon changes. A guard, restriction or exclusion that would have to look past either end of the
// text gives way, so whatever could match in some whole text matches.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/lowered.hpp"

namespace coppice::internal {

enum class Cuts : std::uint8_t { between_leaves, anywhere };

struct OpenGrammar {
  // Its layouts are those that can match, and then, in the same order, those that surely do.
  Lowered lowered;
  // By rule of the original lexicon, a term for what is left of a match whose beginning is cut off.
  std::vector<std::uint32_t> remainders;
};

// With `anywhere`, a token or layout also matches if the end of the text cuts it short.
OpenGrammar open_ends(const Lowered& grammar, Cuts cuts);

}  // namespace coppice::internal
