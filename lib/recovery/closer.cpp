#include "recovery/closer.hpp"

#include <boost/container/flat_set.hpp>
#include <functional>
#include <queue>
#include <tuple>

namespace coppice::internal {

bool Closer::supply_next(Closing& closing, bool at_end) {
  while (closing.way.position <= work_.text.size()) {
    if (closing.item == kNone) closing.item = choose_item(closing.way);
    if (closing.item == kNone) return false;
    const Step& step = work_.grammar.steps[closing.item];
    parser_.force(closing.way, closing.item, at_end);
    closing.item = step.kind == Step::Kind::end ? kNone : closing.item + 1;
    if (yields_.count(step) > 0) return true;
  }
  return false;
}

std::uint32_t Closer::choose_item(const Way& way) {
  const StateMachine& cells = parser_.states();
  const Key rows{cells[way.top].row, cells.below(way.top) == kNone ? kNone : cells[cells.below(way.top)].row};
  if (const std::uint32_t* const known = chosen_.find(rows)) return *known;
  return chosen_.try_add(rows, search(rows.a, rows.b)).first;
}

// An item with one child so far only replaces the top of the stack. This finds the cheapest run of those
// that ends in an item which lowers the stack, so closing always comes to an end.
std::uint32_t Closer::search(std::uint32_t row, std::uint32_t row_below) {
  constexpr std::uint64_t kCostOfSymbol = 1024;  // a reduction costs 1
  constexpr std::uint64_t kCostOfLeftOut = kCostOfSymbol << 20U;
  using Route = std::tuple<std::uint64_t, std::uint32_t, std::uint32_t>;  // cost, first item, row or kNone
  std::priority_queue<Route, std::vector<Route>, std::greater<>> routes;
  boost::container::flat_set<std::uint32_t> seen;
  for (routes.emplace(0, kNone, row); !routes.empty();) {
    const auto [cost, first_item, here] = routes.top();
    routes.pop();
    if (here == kNone) return first_item;
    if (!seen.insert(here).second) continue;
    for (const std::uint32_t item : work_.table.state(here).kernel) {
      const std::uint32_t id = work_.grammar.steps[item].production;
      const Production& production = work_.grammar.productions[id];
      const bool lowers = id == kRootProduction || work_.grammar.children_before(item) > 1;
      if (production.excludes) continue;
      routes.emplace(cost + 1 + kCostOfSymbol * yields_.count_from(item) +
                         (work_.reducers.is_left_out(id) ? kCostOfLeftOut : 0),
                     first_item == kNone ? item : first_item,
                     lowers ? kNone : work_.table.row_after(row_below, production.nonterminal));
    }
  }
  return kNone;
}

}  // namespace coppice::internal
