#include "tables/automaton.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

// A whole table with more items than this, over all its states, would take longer to build than it saves.
constexpr std::size_t kMaxWholeTableItems = 3'000'000;
constexpr std::size_t kMaxWholeTableStates = 60'000;

// Marks the state whose kernel holds the items after every guard, and all that they predict.
constexpr std::uint32_t kAllGuards = kNone - 1;

}  // namespace

Automaton::Automaton(const Lowered& grammar, TableOptions options)
    : grammar_(grammar), options_(options), closure_(grammar, options.prune) {
  whole_ = options.whole && options.lookahead && build_whole();
  if (!whole_) start_lazily();
}

Automaton::Automaton(const Lowered& grammar, TableOptions options, Reader<>& reader)
    : grammar_(grammar), options_(options), closure_(grammar, options.prune) {
  reader(saved_offsets_);
  saved_states_ = reader.rest();
  whole_ = !saved_offsets_.empty();
  states_.resize(saved_offsets_.size());
  built_.resize(saved_offsets_.size());
  unpacked_ = std::vector<std::atomic<bool>>(saved_offsets_.size());
  if (!whole_) start_lazily();
}

void Automaton::start_lazily() {
  states_.clear();
  built_.clear();
  ids_.clear();
  intern({grammar_.productions[kRootProduction].first_step}, {});
  if (options_.lookahead) follow_.emplace(grammar_, options_.prune);
}

bool Automaton::build_whole() {
  intern({grammar_.productions[kRootProduction].first_step}, {});
  std::vector<std::vector<std::uint32_t>> items;
  std::vector<const State*> all;
  std::size_t total = 0;
  while (items.size() < states_.size()) {
    State& state = *states_[items.size()];
    all.push_back(&state);
    total += items.emplace_back(closure_.items(state)).size();
    if (total > kMaxWholeTableItems || states_.size() > kMaxWholeTableStates) return false;
    add_transitions(state, items.back());
  }
  const Lookahead lalr(grammar_, options_.prune, all, items);
  for (std::uint32_t id = 0; id < items.size(); ++id) add_lookahead(*states_[id], id, items[id], &lalr);
  built_.assign(states_.size(), true);
  states_built_ = states_.size();
  items_ = {};
  ids_ = {};
  return true;
}

const State& Automaton::state(std::uint32_t id) const {
  const std::lock_guard lock(mutex_);
  if (built_[id]) return *states_[id];
  // Built aside, so that a failed allocation leaves no half-made state.
  auto state = std::make_unique<State>();
  if (whole_) {
    unpack(id, *state);
  } else {
    *state = *states_[id];
    const bool is_inherited = !items_[id].empty();
    std::vector<std::uint32_t> items =
        is_inherited ? items_[id] : (state->has_passed(kAllGuards) ? state->kernel : closure_.items(*state));
    if (!is_inherited) add_transitions(*state, items);
    add_lookahead(*state, id, items, follow_ ? &*follow_ : nullptr);
    bytes_ += items.size() * sizeof(std::uint32_t) + state->shifts.size() * sizeof(State::Shift);
    items_[id] = std::move(items);
    states_built_ += is_inherited ? 0 : 1;
  }
  states_[id] = std::move(state);
  built_[id] = true;
  return *states_[id];
}

const State& Automaton::peek(std::uint32_t id, UnpackBuffer& room) const {
  if (saved_offsets_.empty()) return state(id);
  if (std::exchange(room.id, id) != id) unpack(id, room.state);
  return room.state;
}

void Automaton::unpack(std::uint32_t id, State& state) const {
  Reader<>(saved_states_.substr(saved_offsets_[id]))(state);
  if (!unpacked_[id] && !unpacked_[id].exchange(true)) ++states_built_;
}

std::uint32_t Automaton::anywhere_state(const BitSet& left_out) const {
  std::vector<std::uint32_t> kernel;
  std::vector<std::uint32_t> reached{grammar_.productions[kRootProduction].nonterminal};
  BitSet seen;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const std::uint32_t id : grammar_.nonterminals[reached[next]].productions) {
      const Production& production = grammar_.productions[id];
      for (std::uint32_t i = 0; i < production.length && !production.excludes && !left_out.contains(id);
           ++i) {
        const Step& child =
            grammar_.steps[kernel.emplace_back(grammar_.child_steps[production.first_child + i])];
        if (child.kind != Step::Kind::nonterminal || seen.contains(child.id)) continue;
        seen.insert(child.id);
        reached.push_back(child.id);
      }
    }
  }
  std::ranges::sort(kernel);
  const std::lock_guard lock(mutex_);
  return intern(std::move(kernel), {kAllGuards});
}

void Automaton::save(Writer<>& writer) const {
  std::vector<std::uint32_t> offsets;
  Writer states;
  for (std::uint32_t id = 0; whole_ && id < states_.size(); ++id) {
    offsets.push_back(size32(states.written()));
    State copy = state(id);
    states(copy);
  }
  writer(offsets);
  writer.bytes(states.written().data(), states.written().size());
}

std::uint32_t Automaton::intern(std::vector<std::uint32_t> kernel, std::vector<std::uint32_t> passed) const {
  std::vector<std::uint32_t> key = kernel;
  key.push_back(kNone);
  key.insert(key.end(), passed.begin(), passed.end());
  if (const auto found = ids_.find(key); found != ids_.end()) return found->second;
  if (follow_ || !options_.whole) bytes_ += 2 * (sizeof(State) + key.size() * sizeof(std::uint32_t));
  auto state = std::make_unique<State>();
  state->kernel = std::move(kernel);
  state->passed = std::move(passed);
  built_.resize(states_.size() + 1);
  items_.resize(states_.size() + 1);
  const std::uint32_t id = append(states_, std::move(state));
  ids_.emplace(std::move(key), id);
  return id;
}

void Automaton::add_transitions(State& state, const std::vector<std::uint32_t>& items) const {
  std::vector<std::tuple<Step::Kind, std::uint32_t, std::uint32_t>> moves;
  for (const std::uint32_t at : items) {
    const Step& step = grammar_.steps[at];
    if (step.kind == Step::Kind::end) {
      state.reductions.push_back({step.production, {}});
    } else if (step.is_child() || !state.has_passed(step.id)) {
      moves.emplace_back(step.kind, step.id, at + 1);
    }
  }
  std::ranges::sort(moves);
  for (std::size_t i = 0; i < moves.size();) {
    const auto [kind, id, ignored] = moves[i];
    std::vector<std::uint32_t> kernel;
    for (; i < moves.size() && std::get<0>(moves[i]) == kind && std::get<1>(moves[i]) == id; ++i) {
      kernel.push_back(std::get<2>(moves[i]));
    }
    if (kind == Step::Kind::terminal) {
      state.shifts.push_back({grammar_.terminals[id].token, id, intern(std::move(kernel), {})});
    } else if (kind == Step::Kind::nonterminal) {
      state.gotos.push_back({id, intern(std::move(kernel), {})});
    } else {
      std::vector<std::uint32_t> passed = state.passed;
      passed.insert(std::ranges::upper_bound(passed, id), id);
      state.tests.push_back({id, intern(state.kernel, std::move(passed)), {}});
    }
  }
  std::ranges::stable_sort(state.shifts, {}, &State::Shift::token);
}

void Automaton::add_lookahead(State& state, std::uint32_t id, const std::vector<std::uint32_t>& items,
                              const Lookahead* lookahead) const {
  for (const State::Shift& shift : state.shifts) state.tokens.insert(shift.token);
  auto reduction = state.reductions.begin();
  for (std::uint32_t i = 0; lookahead != nullptr && i < items.size(); ++i) {
    const Step& step = grammar_.steps[items[i]];
    if (step.kind == Step::Kind::end) {
      reduction->lookahead = lookahead->after(items[i], id, i);
      state.tokens.insert_all((reduction++)->lookahead);
    } else if (step.kind == Step::Kind::guard && !state.has_passed(step.id)) {
      BitSet& tokens = std::ranges::find(state.tests, step.id, &State::Test::guard)->lookahead;
      const Rest rest = grammar_.rest(items[i]);
      tokens.insert_all(rest.first);
      if (rest.nullable) tokens.insert_all(lookahead->after(items[i], id, i).without(rest.refused));
      state.tokens.insert_all(tokens);
    }
  }
}

}  // namespace coppice::internal
