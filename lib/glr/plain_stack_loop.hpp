// The LR loop of the plain stack, which is compiled once for each vector loop that it inlines.
#pragma once

#include <algorithm>
#include <utility>

#include "glr/plain_stack.hpp"

namespace coppice::internal {

// More empty phrases in one place may be hidden left recursion, which only the graph stack can end.
inline constexpr std::uint32_t kMaxEmptyPhrases = 64;

// The loop pauses at least this often. A shift takes a byte or more, so with as many free entries on the
// stack it need not look for room.
inline constexpr std::uint32_t kLongestRun = 2560;

// The hot values live in this object, which the compiler keeps in registers, and go back to the workspace
// before anything else looks at it. Which production comes next is hard for a processor to guess, so a
// reduction does a little needless work rather than branch.
template <SkipLoop kSkip>
class PlainStack {
 public:
  [[gnu::always_inline]] PlainStack(Workspace& work, Trial& trial)
      : work_(work), trial_(trial), reducers_(work.reducers.data()) {
    load_tables();
    if (work_.stack.capacity() - work_.stack.size() <= kLongestRun) make_room(work_);
    work_.pause_at = std::min(work_.pause_at, work_.stack.back().position + kLongestRun);
    load_arrays();
    count_ = size32(work_.tree.nodes);
    row_ = top_->row;
    position_ = top_->position;
    leaf_end_ = work_.leaf_end;
  }

  [[gnu::always_inline]] Turn run() {
    while (position_ < work_.pause_at) [[likely]] {
        const std::uint32_t leaf_row = row_;
        const Scanner::Query tokens = cells_.headers[leaf_row].tokens;
        Match match;
        if (const Action sole(cells_.headers[leaf_row].sole_reduction); sole != Action()) {
          // This need not wait for the next token, so the processor can work on both at once.
          if (!reduce(sole.target(), {})) return end(Turn::handed_over);
          match = scan(tokens);
          if (refuses(leaf_row, match)) [[unlikely]]
            return stop(Action::Kind::error, match);
        } else {
          match = scan(tokens);
        }
        Action action = column_[row_];
        while (!action.is_shift()) {
          if (action.is_reduce()) [[likely]] {
            if (!reduce(action.target(), match)) [[unlikely]]
              return end(Turn::handed_over);
            action = column_[row_];
          } else if (action.kind() == Action::Kind::test) {
            action = test(action);
          } else if (action.kind() == Action::Kind::sieve) {
            work_.log_conflict(*top_);
            action = work_.table.sift(action, row_, match.token_class, top_->traits);
          } else if (action.kind() == Action::Kind::unknown) {
            action = work_.table.action(row_, match.token_class);
            load_tables();
            look_before(match);
          } else if (action.kind() == Action::Kind::fork) {
            store();
            work_.count_fork();
            const std::optional<Choice> choice = trial_.decide(match, action);
            if (!choice) return Turn::handed_over;
            match = choice->match;
            load_tables();
            look_before(match);
            action = choice->action != Action() ? choice->action : column_[row_];
          } else {
            return stop(action.kind(), match);
          }
        }
        shift(action.target(), match.end);
      }
    return end(Turn::paused);
  }

 private:
  using Work = Reducers::Work;

  [[gnu::always_inline]] Match scan(const Scanner::Query& tokens) {
    const Match match = work_.scanner.scan<kSkip>(reader_, tokens, position_);
    look_before(match);
    return match;
  }

  [[gnu::always_inline]] void shift(std::uint32_t row, std::uint32_t end) {
    if (count_ >= node_capacity_) [[unlikely]]
      grow();
    const ActionTable::Header& header = cells_.headers[row];
    nodes_[count_++] = {header.type, 0, position_, end, 0};
    leaf_end_ = end;
    position_ = work_.scanner.skip_layout<kSkip>(reader_, header.layout, end);
    row_ = row;
    *++top_ = {row, position_, header.traits[position_ == end ? 0 : 1], count_};
  }

  [[gnu::always_inline]] bool reduce(std::uint32_t production, Match next) {
    const Reducers::Reducer& reducer = reducers_[production];
    if (reducer.work == Work::rename) {
      top_->row = row_ = row_after(top_[-1].row, reducer.nonterminal, next);
      top_->traits = reducer.traits;
      return true;
    }
    const std::uint32_t traits = work_.reducers.traits(production, reducer, top_);
    if (traits == TraitFilter::kRejected) [[unlikely]]
      return false;
    if (reducer.work >= Work::write) {
      if (count_ >= node_capacity_) [[unlikely]]
        grow();
      if (reducer.work >= Work::give_quick_fields) {
        if (reducer.work == Work::rare) {
          if (reducer.length == 0 && !admit_empty_phrase()) return false;
          work_.reducers.give_fields(reducer, top_ - reducer.length, work_.tree);
        }
        if ((top_ - reducer.quick_fields[0].depth)->nodes > work_.tree.sealed) [[likely]] {
          for (const Reducers::QuickField quick : reducer.quick_fields)
            nodes_[(top_ - quick.depth)->nodes - quick.back].field = quick.field;
        } else {
          Reducers::give_quick_fields_with_care(reducer, top_, work_.tree);
        }
      }
      const StackEntry* const below = top_ - reducer.length;
      nodes_[count_] = {reducer.type, 0, below->position, leaf_end_, count_ - below->nodes};
      count_ += reducer.type != kNoNode ? 1 : 0;
    }
    top_ -= reducer.length;
    row_ = row_after(top_->row, reducer.nonterminal, next);
    *++top_ = {row_, position_, traits, count_};
    return true;
  }

  [[gnu::always_inline]] std::uint32_t row_after(std::uint32_t below, std::uint32_t nonterminal, Match next) {
    std::uint32_t row = cells_.gotos.after(below, nonterminal);
    if (row == 0) [[unlikely]] {
      row = work_.table.row_after(below, nonterminal);
      load_tables();
      look_before(next);
    }
    return row;
  }

  // A filter may have pruned the token from the row that a sole reduction left. The error then lies here.
  [[gnu::always_inline]] bool refuses(std::uint32_t row, Match next) {
    if (column_[row].is_reduce()) [[likely]]
      return false;
    const Action action = work_.table.action(row, next.token_class);
    load_tables();
    look_before(next);
    if (action.kind() == Action::Kind::fork) work_.log_conflict({row, position_, 0, 0});
    return action == Action(Action::Kind::error);
  }

  [[gnu::always_inline]] bool admit_empty_phrase() {
    empty_phrases_ = std::exchange(last_empty_at_, position_) == position_ ? empty_phrases_ + 1 : 0;
    if (work_.stack.data() + work_.stack.capacity() - top_ <= kLongestRun + 1) grow();
    return empty_phrases_ <= kMaxEmptyPhrases;
  }

  [[gnu::always_inline]] Action test(Action action) {
    const ActionTable::Test test = work_.table.test(action);
    const std::uint32_t last_child = top_ == work_.stack.data() ? position_ : top_[-1].position;
    if (!work_.guards.holds<kSkip>(reader_, verdicts_, test.guard, position_, last_child))
      return test.otherwise;
    row_ = top_->row = test.passed;
    return column_[row_];
  }

  [[gnu::always_inline]] Turn stop(Action::Kind kind, Match match) {
    store();
    work_.scanner.note_reach(match.end);
    if (kind == Action::Kind::accept) {
      work_.add_root(leaf_end_);
      return Turn::accepted;
    }
    if (kind == Action::Kind::general) work_.count_fork();
    return kind == Action::Kind::general ? Turn::handed_over : Turn::failed;
  }

  [[gnu::always_inline]] void grow() {
    store();
    make_room(work_);
    load_arrays();
  }

  [[gnu::noinline]] static void make_room(Workspace& work) {
    work.budget.check_memory(work.tree.nodes.used_bytes() + work.stack.used_bytes() + work.table.bytes());
    work.stack.reserve(work.stack.size() + kLongestRun + 1);
    work.tree.nodes.reserve(work.tree.nodes.size() + 1);
  }

  [[gnu::always_inline]] void load_tables() {
    cells_ = work_.table.cells();
    reader_ = work_.scanner.reader();
  }

  [[gnu::always_inline]] void look_before(Match next) { column_ = cells_.actions.column(next.token_class); }

  [[gnu::always_inline]] void load_arrays() {
    top_ = &work_.stack.back();
    nodes_ = work_.tree.nodes.data();
    node_capacity_ = static_cast<std::uint32_t>(work_.tree.nodes.capacity());
  }

  [[gnu::always_inline]] void store() {
    work_.stack.resize(static_cast<std::size_t>(top_ - work_.stack.data()) + 1);
    work_.tree.nodes.resize(count_);
    work_.leaf_end = leaf_end_;
  }

  [[gnu::always_inline]] Turn end(Turn turn) {
    store();
    return turn;
  }

  Workspace& work_;
  Trial& trial_;
  const Reducers::Reducer* reducers_;
  ActionTable::Cells cells_{};
  ActionCells::Column column_{};
  Scanner::Reader reader_{};
  Guards::Verdicts verdicts_;
  StackEntry* top_ = nullptr;
  FlatNode* nodes_ = nullptr;
  std::uint32_t count_ = 0;
  std::uint32_t node_capacity_ = 0;
  std::uint32_t row_ = 0;
  std::uint32_t position_ = 0;
  std::uint32_t leaf_end_ = 0;
  std::uint32_t last_empty_at_ = kNone;
  std::uint32_t empty_phrases_ = 0;
};

}  // namespace coppice::internal
