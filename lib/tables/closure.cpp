#include "tables/closure.hpp"

#include <algorithm>

namespace coppice::internal {

std::vector<std::uint32_t> Closure::items(const State& state) {
  predicted_.clear();
  started_.clear();
  work_.clear();
  for (const std::uint32_t step : state.kernel) work_.push_back({step, kNone});
  std::vector<std::uint32_t> result;
  while (!work_.empty()) {
    const Item item = work_.back();
    work_.pop_back();
    result.push_back(item.step);
    const Step& step = grammar_.steps[item.step];
    if (step.kind == Step::Kind::guard && state.has_passed(step.id))
      work_.push_back({item.step + 1, item.left_edge_of});
    if (step.kind == Step::Kind::nonterminal) predict(step, item.left_edge_of);
  }
  std::ranges::sort(result);
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

void Closure::predict(const Step& step, std::uint32_t inherited_left_edge) {
  std::uint32_t left = kNone;
  std::uint32_t right = kNone;
  std::uint32_t filter = kNone;
  std::uint32_t dead_ends = 0;
  if (prune_) {
    left = step.last_child_of == kNone && step.on_left_edge ? inherited_left_edge : step.last_child_of;
    right = step.first_child_of;
    filter = step.label_filter;
    dead_ends = step.dead_ends;
  }
  // Each label is a kind of node, so its number has 16 bits.
  if (!predicted_.add({step.id, left << 16U | (right & 0xFFFFU), filter, dead_ends})) return;
  const auto fails = [&](const Step& guard) { return grammar_.dead_ends[dead_ends].contains(guard.id); };
  for (const std::uint32_t id : grammar_.nonterminals[step.id].productions) {
    const Production& production = grammar_.productions[id];
    const Traits& own = grammar_.traits[production.traits];
    if (own.left.contains(left) || own.right.contains(right) || own.refused_by.contains(filter)) continue;
    if (dead_ends != 0 && std::ranges::any_of(grammar_.last_guards(production), fails)) continue;
    if (started_.add({id, left})) work_.push_back({production.first_step, left});
  }
}

}  // namespace coppice::internal
