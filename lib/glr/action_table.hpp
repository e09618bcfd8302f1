// One parser's dense view of the automaton. A cell is filled when the text first needs it.
//
// A state is the offset of its row in one array. A row is a Header, an action for each token class, and,
// if the state predicts anything, the next row for each nonterminal.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "automata/scanner.hpp"
#include "tables/automaton.hpp"

namespace coppice::internal {

class Action {
 public:
  enum class Kind : std::uint32_t {
    unknown = 0,
    shift = 1,     // to the row `value`
    reduce = 2,    // by the production `value`
    test = 4,      // ActionTable::test
    fork = 8,      // ActionTable::choices
    general = 12,  // only the graph stack can go on
    error = 16,
    accept = 20,
  };

  Action() = default;
  explicit Action(std::uint32_t bits) : bits_(bits) {}
  explicit Action(Kind kind, std::uint32_t value = 0)
      : bits_(static_cast<std::uint32_t>(kind) | value << (kind <= Kind::reduce ? 2U : 5U)) {}

  // The two common kinds have a bit each, and leave more room for their value.
  [[nodiscard]] bool is_shift() const { return (bits_ & 1U) != 0; }
  [[nodiscard]] bool is_reduce() const { return (bits_ & 2U) != 0; }
  [[nodiscard]] std::uint32_t target() const { return bits_ >> 2U; }
  // For all other kinds.
  [[nodiscard]] Kind kind() const { return static_cast<Kind>(bits_ & 31U); }
  [[nodiscard]] std::uint32_t value() const { return bits_ >> 5U; }
  [[nodiscard]] std::uint32_t bits() const { return bits_; }

 private:
  std::uint32_t bits_ = 0;
};

class ActionTable {
 public:
  // All but `state` are about the leaf that leads to this row, and what may follow it.
  struct Header {
    Scanner::Query tokens;
    Scanner::Query layout;
    std::uint32_t type;
    std::array<std::uint32_t, 2> traits;  // without and with layout after it
    std::uint32_t state;
  };
  struct Test {
    std::uint32_t guard;
    std::uint32_t passed;  // the row where it holds
    Action otherwise;
  };

  ActionTable(const Lowered& grammar, const Automaton& automaton, Scanner& scanner, const Budget& budget);

  [[nodiscard]] const Automaton& automaton() const { return automaton_; }

  std::uint32_t row(std::uint32_t id);
  std::uint32_t row_after(const State::Shift& shift);
  [[nodiscard]] const State& state(std::uint32_t row) const { return *states_[header(row).state]; }
  [[nodiscard]] const Header& header(std::uint32_t row) const {
    return *reinterpret_cast<const Header*>(&cells_[row]);
  }
  // Fills the header's `tokens`, which a row after a leaf has from the start.
  Scanner::Query tokens(std::uint32_t row);

  // The table as it is now, for a loop to keep in registers. Valid until the next call that is not const.
  struct Cells {
    const std::uint32_t* cells;
    const std::uint32_t* gotos;

    [[nodiscard]] const Header& header(std::uint32_t row) const {
      return *reinterpret_cast<const Header*>(cells + row);
    }
    // May be unknown.
    [[nodiscard]] Action action(std::uint32_t row, std::uint32_t token_class) const {
      return Action((cells + kHeaderCells + token_class)[row]);
    }
    // 0 if it is unknown.
    [[nodiscard]] std::uint32_t row_after(std::uint32_t row, std::uint32_t nonterminal) const {
      return (gotos + nonterminal)[row];
    }
  };
  [[nodiscard]] Cells cells() const { return {cells_.data(), cells_.data() + first_goto_}; }

  [[nodiscard]] Action peek(std::uint32_t row, std::uint32_t token_class) const {
    return cells().action(row, token_class);
  }
  Action fill(std::uint32_t from, std::uint32_t token_class);

  [[gnu::always_inline]] std::uint32_t row_after(std::uint32_t row, std::uint32_t nonterminal) {
    const std::uint32_t known = cells().row_after(row, nonterminal);
    return known != 0 ? known : fill_goto(row, nonterminal);
  }

  [[nodiscard]] Test test(Action action) const { return tests_[action.value()]; }
  // Shifts and reductions, in an order that the caller may change.
  std::span<Action> choices(Action action) { return forks_[action.value()]; }
  [[nodiscard]] std::size_t bytes() const { return cells_.bytes(); }

 private:
  static constexpr std::size_t kHeaderCells = sizeof(Header) / sizeof(std::uint32_t);

  Header& header_to_fill(std::uint32_t row) { return *reinterpret_cast<Header*>(&cells_[row]); }
  std::uint32_t fill_goto(std::uint32_t from, std::uint32_t nonterminal);
  Action action_without_tests(const State& state, const std::vector<std::uint32_t>& tokens);

  const Lowered& grammar_;
  const Automaton& automaton_;
  Scanner& scanner_;
  const Budget& budget_;
  std::size_t first_goto_;
  PodVector<std::uint32_t> cells_;
  std::vector<std::uint32_t> rows_;   // by state; 0 for none yet
  std::vector<const State*> states_;  // by state
  std::vector<Test> tests_;
  std::vector<std::vector<Action>> forks_;
};

}  // namespace coppice::internal
