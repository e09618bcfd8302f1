// Automaton::inherit. Look-ahead is not inherited: an edit anywhere can change it, and it is cheap to add.
#include <algorithm>

#include "support/index.hpp"
#include "tables/automaton.hpp"
#include "tables/correspondence.hpp"

namespace coppice::internal {

class Automaton::Heir {
 public:
  Heir(const Automaton& old, Automaton& heir)
      : old_(old),
        heir_(heir),
        map_(find_correspondence(old.grammar_, heir.grammar_)),
        ids_(old.states_.size(), kNone) {}

  // Goes on through touched states, since most of what they led to is reached again once they are rebuilt.
  // What is not stays without a way to it, and the next edit leaves it behind.
  void run() {
    std::vector<bool> seen(ids_.size());
    std::vector<std::uint32_t> pending{kStartState};
    const auto reach = [&](const auto& moves) {
      for (const auto& move : moves) {
        if (!seen[move.target]) pending.push_back(move.target);
        seen[move.target] = true;
      }
    };
    while (!pending.empty()) {
      const std::uint32_t id = pending.back();
      pending.pop_back();
      const State& state = *old_.states_[id];
      if (is_untouched(id)) copy(id);
      reach(state.shifts);
      reach(state.gotos);
      reach(state.tests);
    }
  }

 private:
  [[nodiscard]] bool is_untouched(std::uint32_t id) const {
    const State& state = *old_.states_[id];
    return !old_.items_[id].empty() && std::ranges::none_of(old_.items_[id], [&](std::uint32_t item) {
      return map_.steps[item] == kNone;
    }) && std::ranges::none_of(state.passed, [&](std::uint32_t guard) {
      return map_.guards[guard] == kNone;
    }) && std::ranges::all_of(state.gotos, [&](const State::Goto& move) {
      return map_.predicts_same[move.nonterminal];
    });
  }

  static std::vector<std::uint32_t> renumbered(std::vector<std::uint32_t> numbers,
                                               const std::vector<std::uint32_t>& map) {
    for (std::uint32_t& number : numbers) number = map[number];
    if (!std::ranges::is_sorted(numbers)) std::ranges::sort(numbers);
    return numbers;
  }

  std::uint32_t new_id(std::uint32_t id) {
    const State& state = *old_.states_[id];
    if (ids_[id] == kNone)
      ids_[id] = heir_.intern(renumbered(state.kernel, map_.steps), renumbered(state.passed, map_.guards));
    return ids_[id];
  }

  void copy(std::uint32_t id) {
    const State& old = *old_.states_[id];
    const std::uint32_t own_id = new_id(id);
    State& state = *heir_.states_[own_id];
    for (const State::Shift& shift : old.shifts) {
      const std::uint32_t terminal = map_.terminals[shift.terminal];
      state.shifts.push_back({heir_.grammar_.terminals[terminal].token, terminal, new_id(shift.target)});
    }
    for (const State::Goto& move : old.gotos)
      state.gotos.push_back({map_.nonterminals[move.nonterminal], new_id(move.target)});
    for (const State::Test& test : old.tests)
      state.tests.push_back({map_.guards[test.guard], new_id(test.target), {}});
    std::ranges::sort(state.shifts, {},
                      [](const State::Shift& shift) { return std::pair(shift.token, shift.terminal); });
    std::ranges::sort(state.gotos, {}, &State::Goto::nonterminal);
    std::ranges::sort(state.tests, {}, &State::Test::guard);
    for (const std::uint32_t item : heir_.items_[own_id] = renumbered(old_.items_[id], map_.steps)) {
      const Step& step = heir_.grammar_.steps[item];
      if (step.kind == Step::Kind::end) state.reductions.push_back({step.production, {}});
    }
  }

  const Automaton& old_;
  Automaton& heir_;
  Correspondence map_;
  std::vector<std::uint32_t> ids_;  // by old state
};

void Automaton::inherit(const Automaton& old) {
  const std::lock_guard lock(old.mutex_);
  Heir(old, *this).run();
}

}  // namespace coppice::internal
