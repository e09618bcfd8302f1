// Many stacks of states that stand on the plain stack and share their cells, which never change.
#pragma once

#include <cstdint>

#include "glr/workspace.hpp"

namespace coppice::internal {

// A stack is the number of its top cell. Numbers below the plain stack's size are its entries.
class CellStack {
 public:
  explicit CellStack(Workspace& work) : work_(work) {}

  // Gives the top of the plain stack.
  std::uint32_t restart() {
    base_ = size32(work_.stack);
    cells_.clear();
    return base_ - 1;
  }

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  const StackEntry& operator[](std::uint32_t cell) const {
    return cell < base_ ? work_.stack[cell] : cells_[cell - base_].entry;
  }
  // kNone for the bottom.
  [[nodiscard]] std::uint32_t below(std::uint32_t cell) const {
    return cell < base_ ? cell - 1 : cells_[cell - base_].below;
  }
  [[nodiscard]] std::uint32_t start(std::uint32_t cell) const {
    return (*this)[below(cell) == kNone ? cell : below(cell)].position;
  }

  std::uint32_t push(std::uint32_t below, std::uint32_t row, std::uint32_t position, std::uint32_t traits) {
    return base_ + append(cells_, Cell{{row, position, traits, 0}, below});
  }

  std::uint32_t with_row(std::uint32_t cell, std::uint32_t row) {
    return push(below(cell), row, (*this)[cell].position, (*this)[cell].traits);
  }

  // kNone if a filter rejects the phrase, unless it is `forced`.
  std::uint32_t reduce(std::uint32_t cell, std::uint32_t production, bool forced = false) {
    const Reducers::Reducer& reducer = work_.reducers[production];
    const std::uint32_t position = (*this)[cell].position;
    children_.resize(reducer.length + 1);
    for (std::uint32_t i = reducer.length; i > 0; --i, cell = below(cell)) children_[i] = (*this)[cell];
    children_[0] = (*this)[cell];
    std::uint32_t traits = work_.reducers.traits(production, reducer, &children_.back());
    if (traits == TraitFilter::kRejected) {
      if (!forced) return kNone;
      traits = reducer.traits;
    }
    return push(cell, work_.table.row_after(children_[0].row, reducer.nonterminal), position, traits);
  }

  [[nodiscard]] bool same(std::uint32_t a, std::uint32_t b) const {
    for (; a != b; a = below(a), b = below(b)) {
      if (a == kNone || b == kNone || (*this)[a].row != (*this)[b].row ||
          (*this)[a].position != (*this)[b].position)
        return false;
    }
    return true;
  }

 private:
  struct Cell {
    StackEntry entry;
    std::uint32_t below;
  };

  Workspace& work_;
  std::uint32_t base_ = 0;
  PodVector<Cell> cells_;
  PodVector<StackEntry> children_;
};

}  // namespace coppice::internal
