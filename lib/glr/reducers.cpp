#include "glr/reducers.hpp"

#include "support/index.hpp"

namespace coppice::internal {

Reducers::Reducers(const Lowered& grammar, TraitFilter& filter) : grammar_(grammar), filter_(filter) {
  reducers_.reserve(grammar.productions.size());
  for (const Production& production : grammar.productions) {
    Reducer reducer{production.length, production.nonterminal, production.traits,
                    static_cast<std::uint16_t>(production.type)};
    reducer.first_field = size32(fields_);
    std::uint32_t watched = 0;
    for (std::uint32_t i = 0; i < production.length; ++i) {
      const Step& child = grammar.child(production, i);
      if (child.field != 0) fields_.push_back({i, static_cast<std::uint16_t>(child.field)});
      if (!child.is_filtered()) continue;
      reducer.watched = {watched++ == 0 ? i + 1 : reducer.watched[0], i + 1};
    }
    reducer.last_field = size32(fields_);
    if (watched > 0) reducer.filter = Filter::two_children;
    if (watched > 2 || grammar.has_tree_restrictions()) reducer.filter = Filter::all_children;
    reducers_.push_back(reducer);
  }
}

std::uint32_t Reducers::fold(std::uint32_t id, const StackEntry* below) {
  const Production& production = grammar_.productions[id];
  TraitFilter::Part rest;
  for (std::uint32_t i = production.length; i-- > 0;) {
    const TraitFilter::Part child{below[i + 1].traits, below[i].position == below[i + 1].position};
    rest = {filter_.prepend(grammar_.child_steps[production.first_child + i], child, rest),
            child.empty && rest.empty};
    if (rest.traits == TraitFilter::kRejected) return rest.traits;
  }
  return filter_.finish(id, rest);
}

}  // namespace coppice::internal
