// Recovery, fragments and reparsing on one random grammar, each against what a plain parse says.
#pragma once

#include <string>
#include <vector>

#include "differential/dice.hpp"

namespace coppice::differential {

struct ServiceCounts {
  std::size_t recoveries = 0;
  std::size_t fragments = 0;
  std::size_t reparses = 0;
  std::size_t comments = 0;
  std::size_t reparses_with_reuse = 0;
};

// The grammar must load. Gives the first fault, for a person to read, or nothing.
std::string check_services(const std::string& grammar, const std::vector<std::string>& valid,
                           const std::vector<std::string>& invalid, Dice& dice, ServiceCounts& counts);

}  // namespace coppice::differential
