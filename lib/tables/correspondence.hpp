// Which parts of a grammar an edit has left alone, and their numbers afterwards.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/lowered.hpp"

namespace coppice::internal {

// By old number, the new one or kNone. Steps correspond only if their productions are the same in all that
// an item set depends on.
struct Correspondence {
  std::vector<std::uint32_t> terminals;
  std::vector<std::uint32_t> nonterminals;
  std::vector<std::uint32_t> guards;
  std::vector<std::uint32_t> steps;
  std::vector<bool> predicts_same;  // by old nonterminal: it has neither gained nor lost a production
};

Correspondence find_correspondence(const Lowered& old, const Lowered& edited);

}  // namespace coppice::internal
