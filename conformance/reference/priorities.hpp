// What the priority declarations say about one alternative.
#pragma once

#include <set>
#include <string>

#include "notation/declarations.hpp"

namespace coppice::reference {

// The mentions of its own rule that make an alternative open on the left and on the right, or null.
struct OpenEnds {
  const internal::Pattern* first = nullptr;
  const internal::Pattern* last = nullptr;
};

OpenEnds open_ends(const internal::Pattern& alternative, const std::string& rule);

struct Forbidden {
  std::set<std::string> in_first;  // labels, on the right edge of the first child
  std::set<std::string> in_last;   // on the left edge of the last child
};

Forbidden forbidden_below(const internal::Declarations& declarations, const std::string& rule,
                          const std::string& label);

}  // namespace coppice::reference
