#include "analysis/conflicts.hpp"

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <map>

#include "support/index.hpp"

namespace coppice::internal::analysis {
namespace {

constexpr std::size_t kMaxWalkedStates = 60'000;
constexpr std::size_t kMaxConflicts = 1'000'000;

class ConflictFinder {
 public:
  ConflictFinder(const Lowered& grammar, TokenLogic& logic)
      : grammar_(grammar), logic_(logic), rivals_(grammar.tokens.size()) {}

  void examine(std::uint32_t id, const State& state, std::vector<Conflict>& conflicts) {
    if (columns_contradict(state)) return;
    std::map<std::uint32_t, std::vector<Way>> ways;
    for (const State::Reduction& reduction : state.reductions) {
      for (const std::uint32_t token : reduction.lookahead.members())
        ways[token].push_back({.token = token, .production = reduction.production});
    }
    for (const State::Shift& shift : state.shifts)
      ways[shift.token].push_back({.token = shift.token, .terminal = shift.terminal});

    const auto consider = [&](const Way& a, const Way& b) {
      if (a.reduces() && a.production == b.production) return;
      const TokenLogic::Answer* const answer = a == b ? &logic_.matches_twice(a.token, state.passed)
                                                      : &logic_.both_match(a.token, b.token, state.passed);
      if (answer->kind == TokenLogic::Answer::Kind::no) return;
      const bool swap = b.production < a.production;
      conflicts.push_back({id, swap ? b : a, swap ? a : b, answer});
    };
    for (const auto& [token, own] : ways) {
      for (const std::uint32_t rival : rivals(token).tokens) {
        if (!ways.contains(rival)) continue;
        for (const Way& a : own) {
          for (const Way& b : ways.at(rival)) consider(a, b);
        }
      }
      for (std::size_t i = 0; i < own.size(); ++i) {
        for (std::size_t k = rivals(token).has_lengths ? i : i + 1; k < own.size(); ++k)
          consider(own[i], own[k]);
      }
    }
  }

 private:
  // What holds without guards, which can only take conflicts away.
  struct Rivals {
    std::vector<std::uint32_t> tokens;  // the later ones that can match at the same place
    bool has_lengths = false;
  };

  const Rivals& rivals(std::uint32_t token) {
    using Kind = TokenLogic::Answer::Kind;
    if (rivals_[token]) return *rivals_[token];
    Rivals& found = rivals_[token].emplace();
    found.has_lengths = token != kEndToken && logic_.matches_twice(token, {}).kind != Kind::no;
    for (std::uint32_t other = token + 1; other < rivals_.size(); ++other) {
      if (logic_.can_start_alike(token, other) && logic_.both_match(token, other, {}).kind != Kind::no)
        found.tokens.push_back(other);
    }
    return found;
  }

  // Column guards that measure from the same place exclude each other.
  [[nodiscard]] bool columns_contradict(const State& state) const {
    boost::container::flat_map<std::uint32_t, Guard::Kind> kinds;
    return std::ranges::any_of(state.passed, [&](std::uint32_t id) {
      const Guard& guard = grammar_.guards[id];
      return guard.kind != Guard::Kind::text &&
             kinds.try_emplace(guard.children_before, guard.kind).first->second != guard.kind;
    });
  }

  const Lowered& grammar_;
  TokenLogic& logic_;
  std::vector<std::optional<Rivals>> rivals_;
};

}  // namespace

std::optional<std::vector<Conflict>> find_conflicts(const Lowered& grammar, const Automaton& automaton,
                                                    TokenLogic& logic) {
  ConflictFinder finder(grammar, logic);
  std::vector<Conflict> conflicts;
  std::vector<std::uint32_t> states{Automaton::kStartState};
  KeyMap seen;
  seen.add({Automaton::kStartState});
  const auto reach = [&](const auto& moves) {
    for (const auto& move : moves) {
      if (seen.add({move.target})) states.push_back(move.target);
    }
  };
  for (std::size_t next = 0; next < states.size() && conflicts.size() < kMaxConflicts; ++next) {
    if (states.size() > kMaxWalkedStates) return std::nullopt;
    const State& state = automaton.state(states[next]);
    finder.examine(states[next], state, conflicts);
    reach(state.shifts);
    reach(state.gotos);
    reach(state.tests);
  }
  return conflicts;
}

}  // namespace coppice::internal::analysis
