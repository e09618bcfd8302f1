// LR parsing on states alone, with no nodes, for all who look ahead of the plain stack: probes, trials and
// the search for a repair.
//
// Its stacks stand on the plain stack and share their cells, which never change. A stack is the number of its
// top cell, and numbers below the plain stack's size are that stack's entries.
#pragma once

#include <cstdint>

#include "glr/workspace.hpp"

namespace coppice::internal {

class StateMachine {
 public:
  struct NextToken {
    enum class Waiver : std::uint8_t { none, text_guards, all_guards };  // those hold without a look
    std::uint32_t token_class;
    std::uint32_t start;
    Waiver waiver = Waiver::none;
  };

  explicit StateMachine(Workspace& work) : work_(work) {}

  // Forgets all cells, and gives the top of the plain stack.
  std::uint32_t restart() {
    base_ = size32(work_.stack);
    cells_.clear();
    verdicts_ = {};
    return base_ - 1;
  }

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  // Its `nodes` mean nothing.
  [[gnu::always_inline]] const StackEntry& operator[](std::uint32_t cell) const {
    return cell < base_ ? work_.stack[cell] : cells_[cell - base_];
  }
  [[nodiscard]] const StackEntry& newest() const { return cells_.back(); }
  // kNone under the bottom.
  [[gnu::always_inline]] [[nodiscard]] std::uint32_t below(std::uint32_t cell,
                                                           std::uint32_t depth = 1) const {
    for (; depth > 0 && cell >= base_; --depth) cell = cells_[cell - base_].nodes;
    return cell - depth;
  }
  // Of the cell's phrase.
  [[nodiscard]] std::uint32_t start(std::uint32_t cell) const {
    return (*this)[below(cell) == kNone ? cell : below(cell)].position;
  }

  [[gnu::always_inline]] std::uint32_t push(std::uint32_t below, std::uint32_t row, std::uint32_t position,
                                            std::uint32_t traits) {
    return base_ + append(cells_, StackEntry{row, position, traits, below});
  }
  std::uint32_t replace(std::uint32_t top, std::uint32_t row, std::uint32_t position) {
    return push(below(top), row, position, (*this)[top].traits);
  }

  // Looks the action up if it is unknown, and settles guards and sieves. Gives an action of any other kind.
  [[gnu::always_inline]] Action decide(std::uint32_t& top, Action action, NextToken next) {
    for (;;) {
      if (action == Action()) action = work_.table.action((*this)[top].row, next.token_class);
      if (action.is_shift() || action.is_reduce()) return action;
      if (action.kind() == Action::Kind::sieve) {
        action = work_.table.sift(action, (*this)[top].row, next.token_class, (*this)[top].traits);
      } else if (action.kind() == Action::Kind::test) {
        const ActionTable::Test test = work_.table.test(action);
        const bool passes = holds(test.guard, top, next);
        if (passes) top = replace(top, test.passed, (*this)[top].position);
        action = passes ? Action() : test.otherwise;
      } else {
        return action;
      }
    }
  }

  // Over a leaf that ends at `end`, and its layout.
  [[gnu::always_inline]] std::uint32_t shift(std::uint32_t top, std::uint32_t row, std::uint32_t end) {
    const ActionTable::Header& header = work_.table.header(row);
    Scanner::Reader reader = work_.scanner.reader();
    const std::uint32_t position = work_.scanner.skip_layout(reader, header.layout, end);
    return push(top, row, position, header.traits[position == end ? 0 : 1]);
  }

  // The traits of the phrase that a reduction would make, or TraitFilter::kRejected.
  std::uint32_t judge(std::uint32_t top, std::uint32_t production) {
    const Reducers::Reducer& reducer = work_.reducers[production];
    if (top < base_) return work_.reducers.traits(production, reducer, &work_.stack[top]);
    children_.resize(reducer.length + 1);
    for (std::uint32_t i = reducer.length; i > 0; --i, top = below(top)) children_[i] = (*this)[top];
    children_[0] = (*this)[top];
    return work_.reducers.traits(production, reducer, &children_.back());
  }

  // kNone if a filter or the selection rejects the phrase, unless it is `forced`.
  [[gnu::always_inline]] std::uint32_t reduce(std::uint32_t top, std::uint32_t production,
                                              bool forced = false) {
    const Reducers::Reducer& reducer = work_.reducers[production];
    std::uint32_t traits = reducer.filter == Reducers::Filter::none ? reducer.traits : judge(top, production);
    if (traits == TraitFilter::kRejected) {
      if (!forced) return kNone;
      traits = reducer.traits;
    }
    const std::uint32_t rest = below(top, reducer.length);
    return push(rest, work_.table.row_after((*this)[rest].row, reducer.nonterminal), (*this)[top].position,
                traits);
  }

  // Decides and reduces up to an action of another kind. That is `error` for a rejected phrase, and `general`
  // where an exclusion needs all stacks at once, or when there are `most_cells`.
  [[gnu::always_inline]] Action advance(std::uint32_t& top, Action action, NextToken next,
                                        std::size_t most_cells) {
    while (size() < most_cells) {
      if (!action.is_reduce()) {
        if (!action.is_shift()) action = decide(top, action, next);
        if (!action.is_reduce()) return action;
      }
      top = reduce(top, action.target());
      if (top == kNone) return Action(Action::Kind::error);
      action = work_.table.cells().actions.column(next.token_class)[newest().row];
    }
    return Action(Action::Kind::general);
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
  // A repair may have skipped text before the token. Columns count from before that.
  bool holds(const TestedGuard& guard, std::uint32_t top, NextToken next) {
    if (next.waiver >= (guard.is_text() ? NextToken::Waiver::text_guards : NextToken::Waiver::all_guards))
      return true;
    const bool at_token = guard.is_text() || next.start == work_.text.size();
    Scanner::Reader reader = work_.scanner.reader();
    return work_.guards.holds(reader, verdicts_, guard, at_token ? next.start : (*this)[top].position,
                              start(top));
  }

  Workspace& work_;
  std::uint32_t base_ = 0;
  PodVector<StackEntry> cells_;  // with the cell below in place of `nodes`
  PodVector<StackEntry> children_;
  Guards::Verdicts verdicts_;
};

}  // namespace coppice::internal
