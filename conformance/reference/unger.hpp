// Every derivation of a text that exclusions, adjacency and priorities leave, by Unger's method: try each
// way to divide each stretch of text among the items of a pattern (Grune and Jacobs, Parsing Techniques,
// 17.3).
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "reference/grammar.hpp"

namespace coppice::reference {

// One way in which an item derives a stretch of text.
struct Way {
  const Item* item = nullptr;
  std::size_t choice = 0;  // which part of a choice, or which alternative of a rule
  std::size_t start = 0;   // for a leaf, its characters without layout
  std::size_t end = 0;
  std::vector<std::size_t> parts;  // nodes
};

// Each node has a finite derivation, and no two nodes have one in common. There may be cycles.
struct Forest {
  std::vector<std::vector<Way>> nodes;
  std::vector<std::size_t> roots;
};

// Throws std::domain_error if an exclusion or a guard turns out to depend on itself.
Forest derive(const Grammar& grammar, std::u32string_view text);

}  // namespace coppice::reference
