// Every place in the LALR(1) table where some text leaves the parser more than one way on.
//
// Two derivations of one text first differ at one stack and one position, so in one state both their
// actions are allowed there. Hence a grammar without conflicts is unambiguous.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/token_logic.hpp"
#include "tables/automaton.hpp"

namespace coppice::internal::analysis {

struct Way {
  std::uint32_t token = 0;
  std::uint32_t production = kNone;  // to reduce before the token; kNone to shift it
  std::uint32_t terminal = kNone;    // to shift
  [[nodiscard]] bool reduces() const { return production != kNone; }
  friend bool operator==(const Way&, const Way&) = default;
};

struct Conflict {
  std::uint32_t state = 0;
  Way first;   // a reduction, if either is
  Way second;  // equal to the first if one token matches in two lengths
  const TokenLogic::Answer* answer = nullptr;
};

// Nothing if the table is too large to walk.
std::optional<std::vector<Conflict>> find_conflicts(const Lowered& grammar, const Automaton& automaton,
                                                    TokenLogic& logic);

}  // namespace coppice::internal::analysis
