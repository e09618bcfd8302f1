// Edited, reloaded, selected and compiled grammars, against the same grammar built afresh.
#pragma once

#include <string>
#include <vector>

#include "differential/grammar_drawer.hpp"

namespace coppice::differential {

struct WorkbenchCounts {
  std::size_t edits = 0;
  std::size_t selections = 0;
};

// Gives what is wrong, or nothing.
std::string check_workbench(const DrawnGrammar& drawn, const std::vector<std::string>& inputs, Dice& dice,
                            WorkbenchCounts& counts);

}  // namespace coppice::differential
