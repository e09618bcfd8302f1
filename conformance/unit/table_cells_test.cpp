#include <map>
#include <random>
#include <vector>

#include "glr/action_cells.hpp"
#include "glr/goto_cells.hpp"
#include "support/catch.hpp"

namespace coppice::internal {
namespace {

using Cell = std::pair<std::uint32_t, std::uint32_t>;

TEST_CASE("Action cells keep narrow and wide actions while rows and columns are added", "[tables]") {
  constexpr std::uint32_t kRows = 2000;
  constexpr std::uint32_t kClasses = 40;
  std::mt19937 random(1);
  const auto below = [&](std::uint32_t end) { return static_cast<std::uint32_t>(random() % end); };
  ActionCells cells(kClasses);
  std::map<Cell, Action> expected;
  for (std::uint32_t row = 1; row < kRows; ++row) {
    cells.make_room_for(row);
    const Cell cell{1 + below(row), below(1 + row * (kClasses - 2) / kRows)};
    const Action action(row % 2 == 0 ? Action::Kind::reduce : Action::Kind::fork, below(1U << (row % 20)));
    if (expected.emplace(cell, action).second) cells.set(cell.first, cell.second, action);
  }
  int wrong = 0;
  for (std::uint32_t row = 1; row < kRows; ++row) {
    for (std::uint32_t token_class = 0; token_class < kClasses; ++token_class) {
      const Action action = expected[{row, token_class}];
      wrong += cells.find(row, token_class) != action;
      wrong += cells.view().column(token_class)[row] != (action.bits() <= UINT16_MAX ? action : Action());
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("Goto rows share their room but no cell", "[tables]") {
  constexpr std::uint32_t kRows = 500;
  constexpr std::uint32_t kNonterminals = 300;
  std::mt19937 random(1);
  GotoCells cells;
  std::map<Cell, std::uint32_t> expected;
  int wrong = 0;
  for (std::uint32_t row = 0; row < kRows; ++row) {
    std::vector<State::Goto> gotos;
    for (std::uint32_t nonterminal = 0; nonterminal < kNonterminals; ++nonterminal) {
      if (random() % 200 < row % 10) gotos.push_back({nonterminal, 0});
    }
    cells.add_row(gotos);
    for (const State::Goto cell : gotos) {
      wrong += cells.view().after(row, cell.nonterminal) != 0;
      cells.set(row, cell.nonterminal,
                expected[{row, cell.nonterminal}] = row * kNonterminals + cell.nonterminal);
    }
  }
  for (const auto& [cell, target] : expected) wrong += cells.view().after(cell.first, cell.second) != target;
  CHECK(wrong == 0);
  CHECK(cells.bytes() < std::size_t{kRows} * kNonterminals * sizeof(std::uint32_t) / 4);
}

}  // namespace
}  // namespace coppice::internal
