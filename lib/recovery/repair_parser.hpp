// Parses on states alone, with leaves supplied and text skipped at will, and keeps a trail of each way so
// that the best can be made real.
#pragma once

#include <cstdint>
#include <vector>

#include "glr/state_machine.hpp"
#include "grammar/shortest_yields.hpp"

namespace coppice::internal {

struct Way {
  std::uint32_t top = 0;               // a cell
  std::uint32_t position = 0;          // of the next token; past the end once the way has accepted
  std::uint32_t leaf_end = 0;          // of the last real leaf or skipped text
  std::uint32_t layout = 0;            // that follows it
  std::uint32_t skipped_from = kNone;  // skipped text waits for the reductions before the next leaf
  bool has_skipped = false;
  std::uint32_t edits = 0;  // a hash of what it has supplied and skipped
  std::uint32_t trail = kNone;
  std::uint32_t origin = 0;  // these two are the caller's
  std::uint32_t taken = 0;
};

// One move of a way, with the stack entry that it leaves on top.
struct Move {
  enum class Kind : std::uint8_t { pass_guard, reduce, shift, supply, skip, accept };

  Kind kind;
  std::uint32_t what;  // a production, or a node type
  std::uint32_t start;
  std::uint32_t end;
  StackEntry entry;
  std::uint32_t top;    // the cell of that entry
  std::uint32_t edits;  // as its way had them
  std::uint32_t previous;
};

class RepairParser {
 public:
  RepairParser(Workspace& work, const ShortestYields& yields) : work_(work), yields_(yields), states_(work) {}

  // Forgets all ways, and gives that of the plain stack.
  Way restart();

  [[nodiscard]] const StateMachine& states() const { return states_; }
  [[nodiscard]] const State& state(const Way& way) const { return work_.table.state(states_[way.top].row); }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::vector<Move> trail(const Way& way) const;

  // These add the ways that result. A waived guard holds.
  void take_token(const Way& way, std::vector<Way>& out, bool waive_guards = false);
  void supply_token(const Way& way, std::uint32_t token, std::vector<Way>& out);

  // If the reductions before its last token made phrases that an exclusion or the selection forbids, the
  // least start of those; else kNone. Every way that stood where that token begins must have been given the
  // token.
  std::uint32_t forbidden_from(const Way& way);

  [[nodiscard]] Way skip(Way way, std::uint32_t end) const;

  // Goes on with one item, whatever guards and filters say: over its next step, or to its reduction.
  // With `at_end`, a supplied leaf leaves the position alone.
  void force(Way& way, std::uint32_t item, bool at_end);

 private:
  using Waiver = StateMachine::NextToken::Waiver;
  // A match of an exclusion's pattern.
  struct Excluded {
    Key phrase;
    std::uint64_t order;
    std::uint32_t trail;
  };

  void feed(const Way& first, std::uint32_t token, std::uint32_t end, Waiver waiver, std::vector<Way>& out);
  void shift(Way way, std::uint32_t row, std::uint32_t end, std::vector<Way>& out);
  [[nodiscard]] bool may_be_forbidden(std::uint32_t production) const;
  void exclude(const Way& way, std::uint32_t id);
  std::uint32_t first_forbidden(std::uint32_t trail);
  void supply(Way& way, std::uint32_t row, std::uint32_t type, std::uint32_t position);
  bool reduce(Way& way, std::uint32_t production, bool forced);
  void accept(Way& way);
  void settle_skipped(Way& way);
  void note(Way& way, Move::Kind kind, std::uint32_t what = 0, std::uint32_t start = 0,
            std::uint32_t end = 0);
  std::uint32_t after_layout(std::uint32_t layout, std::uint32_t position) const;

  Workspace& work_;
  const ShortestYields& yields_;
  StateMachine states_;
  PodVector<Move> moves_;
  std::vector<Way> pending_;
  std::vector<Excluded> unsettled_;
  KeyMap excluded_;  // by nonterminal, start, end and edits
  std::uint64_t steps_ = 0;
};

}  // namespace coppice::internal
