// The row after each nonterminal, for the rows of a table.
//
// A state predicts few nonterminals and is asked about no others. So rows are laid over one another like
// combs, each in the gaps of those before it, and a cell needs no mark of its owner.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "support/index.hpp"
#include "support/pod_vector.hpp"
#include "tables/state.hpp"

namespace coppice::internal {

class GotoCells {
 public:
  // Valid until the next row is added.
  struct View {
    const std::uint32_t* origins;
    const std::uint32_t* cells;
    // 0 if it is unknown.
    [[nodiscard]] std::uint32_t after(std::uint32_t row, std::uint32_t nonterminal) const {
      return (cells + nonterminal)[origins[row]];
    }
  };
  [[nodiscard]] View view() const { return {origins_.data(), cells_.data()}; }

  void set(std::uint32_t row, std::uint32_t nonterminal, std::uint32_t target) {
    cells_[origins_[row] + nonterminal] = target;
  }

  void add_row(std::span<const State::Goto> gotos) {
    if (gotos.empty()) return origins_.push_back(0);
    const std::size_t width = gotos.back().nonterminal + 1;
    // Gaps further back are left, which bounds the search.
    std::size_t origin = cells_.size() - std::min(cells_.size(), width + kSearchedCells);
    const auto collides = [&](State::Goto cell) {
      return origin + cell.nonterminal < taken_.size() && taken_[origin + cell.nonterminal];
    };
    while (std::ranges::any_of(gotos, collides)) ++origin;
    while (cells_.size() < origin + width) cells_.push_back(0);
    taken_.resize(cells_.size());
    for (const State::Goto cell : gotos) taken_[origin + cell.nonterminal] = true;
    origins_.push_back(static_cast<std::uint32_t>(origin));
  }

  [[nodiscard]] std::size_t bytes() const { return origins_.bytes() + cells_.bytes(); }

 private:
  static constexpr std::size_t kSearchedCells = 64;

  PodVector<std::uint32_t> origins_;  // by row
  PodVector<std::uint32_t> cells_;
  std::vector<bool> taken_;
};

}  // namespace coppice::internal
