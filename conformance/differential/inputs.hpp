// The texts to try on a grammar.
#pragma once

#include <string>
#include <vector>

#include "differential/dice.hpp"
#include "reference/grammar.hpp"

namespace coppice::differential {

// Every short text over the alphabet, and some longer ones that the grammar derives if its filters are
// ignored. Shortest first.
std::vector<std::string> draw_inputs(const reference::Grammar& grammar,
                                     const std::vector<std::string>& alphabet, Dice& dice);

}  // namespace coppice::differential
