// The marks of a grammar that can stand around a phrase, or in place of none, and add no meaning.
//
// A grammar does not declare them. They are known by their form, and where that is not enough, by the usual
// names: `{a, b}` and `loop a b end` have the form of a block too.
#pragma once

#include <string>
#include <vector>

#include "search/kinds.hpp"

namespace coppice::internal {

struct Enclosure {
  enum class Role : std::uint8_t { brackets, block, empty_statement };

  Role role;
  std::string open;
  std::string close;  // empty for an empty statement
  BitSet kinds{};     // of the node that it makes
  BitSet holds{};     // the kinds that it can hold, or stand in place of
};

// Brackets first, with parentheses first among those, then blocks, then empty statements.
std::vector<Enclosure> find_enclosures(const Kinds& kinds);

// Whether the kinds say the same in different places, as `Exp.tuple` and `TargetTuple` do: the label or name
// of one ends in that of the other.
bool are_namesakes(const Kinds& kinds, std::uint32_t a, std::uint32_t b);

}  // namespace coppice::internal
