// One state of the LR automaton.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "support/bit_set.hpp"
#include "support/sorted.hpp"

namespace coppice::internal {

// Guards never cause a fork. Items wait before a guard, and where it holds, the parser swaps the state
// for one in which they have passed it.
struct State {
  struct Shift {
    std::uint32_t token = 0;
    std::uint32_t terminal = 0;
    std::uint32_t target = 0;
  };
  struct Goto {
    std::uint32_t nonterminal = 0;
    std::uint32_t target = 0;
  };
  struct Reduction {
    std::uint32_t production = 0;
    BitSet lookahead;
    void transfer(auto& archive) { archive(production, lookahead); }
  };
  struct Test {
    std::uint32_t guard = 0;
    std::uint32_t target = 0;
    BitSet lookahead;  // before any other token, the guard makes no difference
    void transfer(auto& archive) { archive(guard, target, lookahead); }
  };

  std::vector<std::uint32_t> kernel;  // steps, sorted
  std::vector<std::uint32_t> passed;  // guards, sorted
  std::vector<Shift> shifts;          // sorted by token
  std::vector<Goto> gotos;            // sorted by nonterminal
  std::vector<Reduction> reductions;
  std::vector<Test> tests;
  BitSet tokens;  // those worth scanning for

  [[nodiscard]] std::span<const Shift> shifts_of(std::uint32_t token) const {
    return with_key(shifts, token, &Shift::token);
  }
  // The state must have predicted the nonterminal.
  [[nodiscard]] std::uint32_t after(std::uint32_t nonterminal) const {
    const auto found = std::ranges::lower_bound(gotos, nonterminal, {}, &Goto::nonterminal);
    assert(found != gotos.end() && found->nonterminal == nonterminal);
    return found->target;
  }
  [[nodiscard]] bool has_passed(std::uint32_t guard) const {
    return std::ranges::binary_search(passed, guard);
  }

  void transfer(auto& archive) { archive(kernel, passed, shifts, gotos, reductions, tests, tokens); }
};

}  // namespace coppice::internal
