// On a grammar without filters the substring parser must be exact. This check shares nothing with it.
#pragma once

#include <string>

#include "differential/dice.hpp"

namespace coppice::differential {

struct SubstringCounts {
  std::size_t taken = 0;
  std::size_t refused = 0;
};

// Draws a grammar, and tries every short text on it. Gives the first fault, or nothing.
std::string check_substrings(Dice& dice, SubstringCounts& counts);

}  // namespace coppice::differential
