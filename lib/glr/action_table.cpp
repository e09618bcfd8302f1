#include "glr/action_table.hpp"

#include <algorithm>

namespace coppice::internal {

ActionTable::ActionTable(const Lowered& grammar, const Automaton& automaton, Scanner& scanner,
                         const Budget& budget)
    : grammar_(grammar),
      automaton_(automaton),
      scanner_(scanner),
      budget_(budget),
      first_goto_(kHeaderCells + scanner.classes().dense_limit()) {
  cells_.resize(first_goto_);  // so that no row is 0
}

std::uint32_t ActionTable::row(std::uint32_t id) {
  if (id >= rows_.size()) {
    rows_.resize(id + 1);
    states_.resize(id + 1);
  }
  if (rows_[id] != 0) return rows_[id];
  budget_.check_table(automaton_.bytes() + cells_.bytes());
  const State& state = *(states_[id] = &automaton_.state(id));
  const std::uint32_t row = size32(cells_);
  const std::size_t size = first_goto_ + (state.gotos.empty() ? 0 : state.gotos.back().nonterminal + 1);
  cells_.resize(row + size);
  std::fill_n(&cells_[row], size, 0);
  header_to_fill(row).state = id;
  header_to_fill(row).tokens.id = kNone;
  return rows_[id] = row;
}

std::uint32_t ActionTable::row_after(const State::Shift& shift) {
  const std::uint32_t target = row(shift.target);
  if (header(target).type == 0) {
    const Terminal& terminal = grammar_.terminals[shift.terminal];
    header_to_fill(target) = {tokens(target),
                              scanner_.layout_query(terminal.layout),
                              terminal.type,
                              {terminal.traits, terminal.spaced_traits},
                              shift.target};
  }
  return target;
}

Scanner::Query ActionTable::tokens(std::uint32_t row) {
  if (header(row).tokens.id == kNone) header_to_fill(row).tokens = scanner_.token_query(state(row).tokens);
  return header(row).tokens;
}

std::uint32_t ActionTable::fill_goto(std::uint32_t from, std::uint32_t nonterminal) {
  const std::uint32_t target = row(state(from).after(nonterminal));
  return cells_[from + first_goto_ + nonterminal] = target;
}

Action ActionTable::fill(std::uint32_t from, std::uint32_t token_class) {
  const State& here = state(from);
  const std::vector<std::uint32_t> tokens = scanner_.classes().tokens(token_class);
  Action action = token_class == TokenClasses::kSeveral
                      ? Action(Action::Kind::fork, append(forks_, std::vector<Action>()))
                      : action_without_tests(here, tokens);
  for (const State::Test& test : here.tests) {
    if (!test.lookahead.contains_any(tokens)) continue;
    action = Action(Action::Kind::test, append(tests_, Test{test.guard, row(test.target), action}));
  }
  cells_[from + kHeaderCells + token_class] = action.bits();
  return action;
}

Action ActionTable::action_without_tests(const State& state, const std::vector<std::uint32_t>& tokens) {
  std::vector<Action> choices;
  for (const std::uint32_t token : tokens) {
    for (const State::Shift& shift : state.shifts_of(token))
      choices.emplace_back(Action::Kind::shift, row_after(shift));
  }
  bool accepts = false;
  for (const State::Reduction& reduction : state.reductions) {
    if (!reduction.lookahead.contains_any(tokens)) continue;
    if (grammar_.productions[reduction.production].excludes) return Action(Action::Kind::general);
    accepts = accepts || reduction.production == kRootProduction;
    choices.emplace_back(Action::Kind::reduce, reduction.production);
  }
  if (accepts) return Action(choices.size() == 1 ? Action::Kind::accept : Action::Kind::general);
  if (choices.size() <= 1) return choices.empty() ? Action(Action::Kind::error) : choices[0];
  return Action(Action::Kind::fork, append(forks_, std::move(choices)));
}

}  // namespace coppice::internal
