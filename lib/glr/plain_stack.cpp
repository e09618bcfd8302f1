#include "glr/plain_stack.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// How often the loop looks whether the caller has cancelled.
constexpr std::uint32_t kBytesBetweenChecks = 1U << 16U;
// More empty phrases in one place may be hidden left recursion, which only the graph stack can end.
constexpr std::uint32_t kMaxEmptyPhrases = 64;

// The hot values live in this object, which the compiler keeps in registers, and go back to the workspace
// before anything else looks at it.
class PlainStack {
 public:
  PlainStack(Workspace& work, Trial& trial) : work_(work), trial_(trial) { load(); }

  [[gnu::always_inline]] Turn run() {
    for (std::uint32_t next_check = 0;;) {
      if (position_ >= next_check) [[unlikely]] {
        if (position_ >= work_.careful_from) return end(Turn::handed_over);
        store();
        work_.budget.check();
        next_check = std::min(work_.careful_from, position_ + kBytesBetweenChecks);
      }
      Match match = work_.scanner.scan(work_.table.header(row_).tokens, position_);
      Action action = work_.table.peek(row_, match.token_class);
      while (!action.is_shift()) {
        if (action.is_reduce()) [[likely]] {
          if (!reduce(action.target())) [[unlikely]]
            return end(Turn::handed_over);
          action = work_.table.peek(row_, match.token_class);
        } else if (action.kind() == Action::Kind::test) {
          action = test(action, match);
        } else if (action.kind() == Action::Kind::unknown) {
          action = work_.table.fill(row_, match.token_class);
        } else if (action.kind() == Action::Kind::fork) {
          ++work_.forks;
          store();
          const std::optional<Trial::Choice> choice = trial_.decide(match, action);
          if (!choice) return Turn::handed_over;
          match = choice->match;
          action = choice->action.bits() != 0 ? choice->action : work_.table.peek(row_, match.token_class);
        } else {
          return stop(action.kind());
        }
      }
      shift(action.target(), match.end);
    }
  }

 private:
  [[gnu::always_inline]] void shift(std::uint32_t row, std::uint32_t end) {
    const ActionTable::Header& header = work_.table.header(row);
    add_node({static_cast<std::uint16_t>(header.type), 0, position_, end, 0});
    leaf_end_ = end;
    position_ = work_.scanner.skip_layout(header.layout, end);
    row_ = row;
    make_room_on_stack();
    *++top_ = {row, position_, position_ == end ? header.traits : header.spaced_traits, count_};
  }

  [[gnu::always_inline]] bool reduce(std::uint32_t production) {
    const Reducers::Reducer& reducer = work_.reducers[production];
    if (reducer.length == 0) [[unlikely]] {
      empty_phrases_ = std::exchange(last_empty_at_, position_) == position_ ? empty_phrases_ + 1 : 0;
      if (empty_phrases_ > kMaxEmptyPhrases) return false;
      make_room_on_stack();
    }
    StackEntry* const below = top_ - reducer.length;
    const std::uint32_t traits = work_.reducers.traits(production, below);
    if (traits == TraitFilter::kRejected) [[unlikely]]
      return false;
    for (std::uint32_t i = reducer.first_field; i < reducer.last_field; ++i) {
      const Reducers::Field& field = work_.reducers.field(i);
      give_field(nodes_, below[field.child].nodes, below[field.child + 1].nodes, field.field);
    }
    row_ = work_.table.row_after(below->row, reducer.nonterminal);
    top_ = below + 1;
    if (reducer.type != kNoNode)
      add_node({reducer.type, 0, below->position, leaf_end_, count_ - below->nodes});
    *top_ = {row_, position_, traits, count_};
    return true;
  }

  [[gnu::always_inline]] Action test(Action action, Match match) {
    const ActionTable::Test test = work_.table.test(action);
    const std::uint32_t last_child = top_ == work_.stack.data() ? position_ : top_[-1].position;
    if (!work_.guards.holds(test.guard, position_, last_child)) return test.otherwise;
    row_ = top_->row = test.passed;
    return work_.table.peek(row_, match.token_class);
  }

  [[gnu::always_inline]] Turn stop(Action::Kind kind) {
    store();
    if (kind == Action::Kind::accept) {
      work_.add_root(leaf_end_);
      return Turn::accepted;
    }
    if (kind == Action::Kind::general) ++work_.forks;
    return kind == Action::Kind::general ? Turn::handed_over : Turn::failed;
  }

  [[gnu::always_inline]] void add_node(FlatNode node) {
    if (count_ == node_capacity_) [[unlikely]]
      grow();
    nodes_[count_++] = node;
  }
  [[gnu::always_inline]] void make_room_on_stack() {
    if (top_ == last_entry_) [[unlikely]]
      grow();
  }
  [[gnu::always_inline]] void grow() {
    store();
    make_room(work_);
    load_arrays();
  }
  [[gnu::noinline]] static void make_room(Workspace& work) {
    work.budget.check_memory(work.tree.nodes.bytes() + work.stack.bytes() + work.table.bytes());
    work.stack.reserve(work.stack.size() + 1);
    work.tree.nodes.reserve(work.tree.nodes.size() + 1);
  }

  [[gnu::always_inline]] void load_arrays() {
    top_ = &work_.stack.back();
    last_entry_ = work_.stack.data() + work_.stack.capacity() - 1;
    nodes_ = work_.tree.nodes.data();
    node_capacity_ = static_cast<std::uint32_t>(work_.tree.nodes.capacity());
  }
  [[gnu::always_inline]] void load() {
    load_arrays();
    count_ = size32(work_.tree.nodes);
    row_ = top_->row;
    position_ = top_->position;
    leaf_end_ = work_.leaf_end;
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
  StackEntry* top_ = nullptr;
  StackEntry* last_entry_ = nullptr;
  FlatNode* nodes_ = nullptr;
  std::uint32_t count_ = 0;
  std::uint32_t node_capacity_ = 0;
  std::uint32_t row_ = 0;
  std::uint32_t position_ = 0;
  std::uint32_t leaf_end_ = 0;
  std::uint32_t last_empty_at_ = kNone;
  std::uint32_t empty_phrases_ = 0;
};

}  // namespace

Turn run_plain_stack(Workspace& work, Trial& trial) {
  return PlainStack(work, trial).run();
}

}  // namespace coppice::internal
