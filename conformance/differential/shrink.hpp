// Makes a grammar and an input on which the parsers differ as small as it can.
#pragma once

#include <string>

#include "differential/sketch.hpp"

namespace coppice::differential {

struct Counterexample {
  Sketch grammar;
  std::string input;
  std::string difference;
};

Counterexample shrink(Counterexample example);

}  // namespace coppice::differential
