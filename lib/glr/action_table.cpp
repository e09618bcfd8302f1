#include "glr/action_table.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// An exclusion needs all stacks at once, and a cycle could add readings to a phrase that is already written.
bool needs_graph(const Lowered& grammar, const Production& production) {
  return production.excludes || grammar.nonterminals[production.nonterminal].is_on_cycle;
}

std::uint16_t sole_reduction(const Lowered& grammar, const State& state) {
  if (!state.shifts.empty() || !state.tests.empty() || state.reductions.size() != 1) return 0;
  const std::uint32_t id = state.reductions[0].production;
  const std::uint32_t bits = Action(Action::Kind::reduce, id).bits();
  const Production& production = grammar.productions[id];
  if (id == kRootProduction || needs_graph(grammar, production) || production.length == 0 ||
      bits > UINT16_MAX)
    return 0;
  return static_cast<std::uint16_t>(bits);
}

// A column is left of another, right of it or the same, so one such guard that holds answers the others.
bool is_ruled_out(const Lowered& grammar, const State& state, std::uint32_t id) {
  const Guard& guard = grammar.guards[id];
  return guard.kind != Guard::Kind::text && std::ranges::any_of(state.passed, [&](std::uint32_t passed) {
           const Guard& other = grammar.guards[passed];
           return other.kind != Guard::Kind::text && other.kind != guard.kind &&
                  other.children_before == guard.children_before;
         });
}

// The steps as which a choice before these tokens takes the phrase on top of the stack. None, unless each has
// a filter.
std::vector<std::uint32_t> filters_on_top(const Lowered& grammar, const State& state,
                                          const std::vector<std::uint32_t>& tokens, Action choice) {
  std::vector<std::uint32_t> steps;
  if (choice.is_reduce()) {
    const Production& production = grammar.productions[choice.target()];
    if (production.length > 0)
      steps.push_back(grammar.child_steps[production.first_child + production.length - 1]);
  } else {
    for (const std::uint32_t item : state.kernel) {
      if (!grammar.rest(item).first.contains_any(tokens)) continue;
      if (item == grammar.productions[kRootProduction].first_step) return {};
      steps.push_back(item - 1);
    }
  }
  if (!std::ranges::all_of(steps, [&](std::uint32_t step) { return grammar.steps[step].is_filtered(); }))
    return {};
  return steps;
}

}  // namespace

ActionTable::ActionTable(const Lowered& grammar, const Automaton& automaton, Scanner& scanner,
                         const TraitFilter& filter, const Budget& budget, FastPaths fast_paths)
    : grammar_(grammar),
      automaton_(automaton),
      scanner_(scanner),
      filter_(filter),
      budget_(budget),
      fast_paths_(fast_paths),
      actions_(scanner.classes().dense_limit(), grammar.tokens.size()) {
  headers_.push_back({});
  states_.push_back(nullptr);
  gotos_.add_row({});
}

std::uint32_t ActionTable::row(std::uint32_t id) {
  if (id >= rows_.size()) rows_.resize(id + 1);
  if (rows_[id] != 0) return rows_[id];
  budget_.check_table(automaton_.bytes() + bytes());
  const State& state = automaton_.peek(id, target_);
  const std::uint32_t row = size32(headers_);
  actions_.make_room_for(row);
  gotos_.add_row(state.gotos);
  states_.push_back(nullptr);
  headers_.push_back({{Dfa::kNoState, kNone}, {}, {}, 0, 0, id});
  if (fast_paths_.default_reductions) headers_.back().sole_reduction = sole_reduction(grammar_, state);
  return rows_[id] = row;
}

std::uint32_t ActionTable::row_after(const State::Shift& shift) {
  const std::uint32_t target = row(shift.target);
  if (Header& header = headers_[target]; header.type == 0) {
    const Terminal& terminal = grammar_.terminals[shift.terminal];
    tokens(target);
    header.layout = scanner_.layout_query(terminal.layout);
    header.traits = {terminal.traits, terminal.spaced_traits};
    header.type = static_cast<std::uint16_t>(terminal.type);
  }
  return target;
}

Scanner::Query ActionTable::tokens(std::uint32_t row) {
  Header& header = headers_[row];
  if (header.tokens.id == kNone)
    header.tokens = scanner_.token_query(automaton_.peek(header.state, target_).tokens);
  return header.tokens;
}

std::uint32_t ActionTable::fill_goto(std::uint32_t from, std::uint32_t nonterminal) {
  const std::uint32_t target = row(automaton_.peek(header(from).state, target_).after(nonterminal));
  gotos_.set(from, nonterminal, target);
  return target;
}

Action ActionTable::fill(std::uint32_t from, std::uint32_t token_class) {
  const bool is_lone = token_class >= lone_class(0);
  const State& here = is_lone ? state(from) : automaton_.peek(header(from).state, source_);
  const std::vector<std::uint32_t> tokens =
      is_lone ? std::vector{token_class - lone_class(0)} : scanner_.classes().tokens(token_class);
  Action action = token_class == TokenClasses::kSeveral ? add_choices(Action::Kind::fork, {})
                                                        : action_without_tests(here, tokens, is_lone);
  std::vector<const State::Test*> tests;
  // Those that were passed here stay in, so that the states before and after a test share their scan.
  std::vector<std::uint32_t> guards = here.passed;
  for (const State::Test& test : here.tests) {
    if (!test.lookahead.contains_any(tokens) || (!is_lone && is_ruled_out(grammar_, here, test.guard)))
      continue;
    tests.push_back(&test);
    guards.push_back(test.guard);
  }
  std::erase_if(guards, [&](std::uint32_t id) { return grammar_.guards[id].kind != Guard::Kind::text; });
  std::ranges::sort(guards);
  for (const State::Test* test : tests)
    action = add_test({tested(test->guard, guards), row(test->target), action});
  actions_.set(from, token_class, action);
  return action;
}

Action ActionTable::action_without_tests(const State& state, const std::vector<std::uint32_t>& tokens,
                                         bool is_lone) {
  Choices choices;
  for (const std::uint32_t token : tokens) {
    for (const State::Shift& shift : state.shifts_of(token))
      choices.emplace_back(Action::Kind::shift, row_after(shift));
  }
  bool accepts = false;
  for (const State::Reduction& reduction : state.reductions) {
    if (!reduction.lookahead.contains_any(tokens)) continue;
    if (!is_lone && needs_graph(grammar_, grammar_.productions[reduction.production]))
      return Action(Action::Kind::general);
    accepts = accepts || reduction.production == kRootProduction;
    choices.emplace_back(Action::Kind::reduce, reduction.production);
  }
  if (!is_lone && accepts) return Action(choices.size() == 1 ? Action::Kind::accept : Action::Kind::general);
  if (choices.size() <= 1) return choices.empty() ? Action(Action::Kind::error) : choices[0];
  const bool is_sieve = !is_lone && fast_paths_.sieves && std::ranges::any_of(choices, [&](Action choice) {
    return !filters_on_top(grammar_, state, tokens, choice).empty();
  });
  return add_choices(is_sieve ? Action::Kind::sieve : Action::Kind::fork, choices);
}

TestedGuard ActionTable::tested(std::uint32_t guard, const std::vector<std::uint32_t>& text_guards) {
  const auto index = static_cast<std::uint32_t>(std::ranges::find(text_guards, guard) - text_guards.begin());
  if (index == text_guards.size()) return {guard};
  const std::uint32_t size = fast_paths_.guard_batches ? Dfa::kMaxConditions : 1;
  const std::uint32_t first = index - index % size;
  BitSet batch;
  for (std::uint32_t i = first; i < std::min(first + size, size32(text_guards)); ++i)
    batch.insert(text_guards[i]);
  return {guard, 1U << (index - first), scanner_.guard_query(std::move(batch))};
}

Action ActionTable::add_test(Test test) {
  const auto key = [](const Test& of) {
    return Key{of.guard.id, of.guard.query.id, of.passed, of.otherwise.bits()};
  };
  const std::uint32_t number = test_numbers_.find_or_add(
      key(test).hash(), size32(tests_), [&](std::uint32_t known) { return key(tests_[known]) == key(test); });
  if (number == tests_.size()) tests_.push_back(test);
  return Action(Action::Kind::test, number);
}

Action ActionTable::add_choices(Action::Kind kind, const Choices& choices) {
  std::uint64_t hash = 0;
  for (const Action choice : choices) hash = mix_hash(hash, choice.bits());
  const std::uint32_t number = fork_numbers_.find_or_add(
      hash, size32(forks_), [&](std::uint32_t known) { return std::ranges::equal(forks_[known], choices); });
  if (number == forks_.size()) forks_.emplace_back(choices.begin(), choices.end());
  return Action(kind, number);
}

Action ActionTable::fill_sieve(Action sieve, std::uint32_t from, std::uint32_t token_class,
                               std::uint32_t traits) {
  const State& here = automaton_.peek(header(from).state, source_);
  Choices left;
  std::ranges::remove_copy_if(choices(sieve), std::back_inserter(left), [&](Action choice) {
    const std::vector<std::uint32_t> steps =
        filters_on_top(grammar_, here, scanner_.classes().tokens(token_class), choice);
    return !steps.empty() && std::ranges::all_of(steps, [&](std::uint32_t step) {
      return filter_.refuses(grammar_.steps[step], traits);
    });
  });
  // If none is left, they all run into their filters, so that a message can name one.
  Action action(Action::Kind::fork, sieve.value());
  if (!left.empty()) action = left.size() == 1 ? left[0] : add_choices(Action::Kind::fork, left);
  sifted_.try_add({from, token_class, traits}, action.bits());
  return action;
}

}  // namespace coppice::internal
