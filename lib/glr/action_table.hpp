// One parser's quick view of the automaton. A state gets a row, and a cell is filled, when the text first
// needs it. No row is 0.
#pragma once

#include <array>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "automata/scanner.hpp"
#include "forest/trait_filter.hpp"
#include "glr/action_cells.hpp"
#include "glr/fast_paths.hpp"
#include "glr/goto_cells.hpp"
#include "glr/guards.hpp"
#include "support/index_set.hpp"
#include "tables/automaton.hpp"

namespace coppice::internal {

class ActionTable {
 public:
  // The first four are about the leaf that leads to this row, and what may follow it.
  struct Header {
    Scanner::Query tokens;
    Scanner::Query layout;
    std::array<std::uint32_t, 2> traits;  // without and with layout after it
    std::uint16_t type;
    std::uint16_t sole_reduction;  // as an Action's bits, if the state can do nothing else; or 0
    std::uint32_t state;
  };
  struct Test {
    TestedGuard guard;
    std::uint32_t passed;  // the row where it holds
    Action otherwise;
  };

  ActionTable(const Lowered& grammar, const Automaton& automaton, Scanner& scanner, const TraitFilter& filter,
              const Budget& budget, FastPaths fast_paths);

  [[nodiscard]] const Automaton& automaton() const { return automaton_; }

  std::uint32_t row(std::uint32_t id);
  std::uint32_t row_after(const State::Shift& shift);
  [[nodiscard]] const State& state(std::uint32_t row) const {
    if (states_[row] == nullptr) states_[row] = &automaton_.state(headers_[row].state);
    return *states_[row];
  }
  [[nodiscard]] const Header& header(std::uint32_t row) const { return headers_[row]; }
  // Fills the header's `tokens`, which a row after a leaf has from the start.
  Scanner::Query tokens(std::uint32_t row);

  // The table as it is now, for a loop to keep in registers. Valid until the next call that is not const,
  // other than `sift`.
  struct Cells {
    const Header* headers;
    ActionCells::View actions;
    GotoCells::View gotos;
  };
  [[nodiscard]] Cells cells() const { return {headers_.data(), actions_.view(), gotos_.view()}; }

  // The class of one token whatever the text is, for a repair. Its actions test every guard, and list all
  // that the state can do as plain shifts and reductions: those of the root and of exclusions too.
  [[nodiscard]] std::uint32_t lone_class(std::uint32_t token) const {
    return scanner_.classes().dense_limit() + token;
  }

  // Never unknown.
  Action action(std::uint32_t row, std::uint32_t token_class) {
    const Action known = actions_.find(row, token_class);
    return known != Action() ? known : fill(row, token_class);
  }

  [[gnu::always_inline]] std::uint32_t row_after(std::uint32_t row, std::uint32_t nonterminal) {
    const std::uint32_t known = gotos_.view().after(row, nonterminal);
    return known != 0 ? known : fill_goto(row, nonterminal);
  }

  [[nodiscard]] Test test(Action action) const { return tests_[action.value()]; }
  // Shifts, and then reductions.
  [[nodiscard]] std::span<const Action> choices(Action action) const { return forks_[action.value()]; }
  // What is left of the sieve in this cell when the phrase on top of the stack has these traits.
  Action sift(Action sieve, std::uint32_t row, std::uint32_t token_class, std::uint32_t traits) {
    const std::uint32_t* const known = sifted_.find({row, token_class, traits});
    return known != nullptr ? Action(*known) : fill_sieve(sieve, row, token_class, traits);
  }

  [[nodiscard]] std::size_t bytes() const {
    return headers_.used_bytes() + actions_.bytes() + gotos_.bytes();
  }

 private:
  using Choices = boost::container::small_vector<Action, 4>;

  Action fill(std::uint32_t from, std::uint32_t token_class);
  std::uint32_t fill_goto(std::uint32_t from, std::uint32_t nonterminal);
  Action fill_sieve(Action sieve, std::uint32_t from, std::uint32_t token_class, std::uint32_t traits);
  Action action_without_tests(const State& state, const std::vector<std::uint32_t>& tokens, bool is_lone);
  TestedGuard tested(std::uint32_t guard, const std::vector<std::uint32_t>& text_guards);
  Action add_test(Test test);
  Action add_choices(Action::Kind kind, const Choices& choices);

  const Lowered& grammar_;
  const Automaton& automaton_;
  Scanner& scanner_;
  const TraitFilter& filter_;
  const Budget& budget_;
  FastPaths fast_paths_;
  PodVector<Header> headers_ = PodVector<Header>::lasting();
  ActionCells actions_;
  GotoCells gotos_;
  std::vector<std::uint32_t> rows_;         // by state; 0 for none yet
  mutable PodVector<const State*> states_;  // by row, once `state` has been asked
  std::vector<Test> tests_;
  std::vector<std::vector<Action>> forks_;
  IndexSet test_numbers_;
  IndexSet fork_numbers_;
  KeyMap sifted_;
  // One for the state whose cell is being filled, and one for the states that it leads to.
  Automaton::UnpackBuffer source_;
  Automaton::UnpackBuffer target_;
};

}  // namespace coppice::internal
