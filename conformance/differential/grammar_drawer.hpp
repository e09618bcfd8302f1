// Draws small random grammars that mix every feature of the notation.
#pragma once

#include <string>
#include <vector>

#include "differential/dice.hpp"
#include "differential/sketch.hpp"

namespace coppice::differential {

struct DrawnGrammar {
  Sketch sketch;
  std::vector<std::string> alphabet;  // the characters worth trying
};

// A few are not valid.
DrawnGrammar draw_grammar(Dice& dice);

}  // namespace coppice::differential
