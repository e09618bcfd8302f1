#include "glr/reducers.hpp"

#include "support/index.hpp"

namespace coppice::internal {

void Reducers::prepare(bool quick) {
  quick_ = quick;
  reducers_.clear();
  fields_.clear();
  reducers_.reserve(grammar_.productions.size());
  for (const Production& production : grammar_.productions) {
    Reducer reducer{production.length, production.nonterminal, production.traits,
                    static_cast<std::uint16_t>(production.type)};

    reducer.quick_fields.fill({production.length, 0, 0});
    reducer.first_field = size32(fields_);
    std::uint32_t watched = 0;
    std::uint32_t quick_fields = 0;
    for (std::uint32_t i = 0; i < production.length; ++i) {
      const Step& child = grammar_.child(production, i);
      if (child.is_filtered()) reducer.watched = {watched++ == 0 ? i + 1 : reducer.watched[0], i + 1};
      if (child.field == 0) continue;
      const auto field = static_cast<std::uint16_t>(child.field);
      const bool is_one_node =
          child.kind == Step::Kind::terminal || grammar_.nonterminals[child.id].is_one_node;
      if (quick && is_one_node && quick_fields < reducer.quick_fields.size()) {
        reducer.quick_fields[quick_fields++] = {i + 1, 1, field};
      } else {
        fields_.push_back({i, field});
      }
    }
    reducer.last_field = size32(fields_);
    reducer.is_rare = production.length == 0 || reducer.first_field < reducer.last_field;
    if (watched > 0) reducer.filter = Filter::two_children;
    if (watched > 2 || grammar_.has_tree_restrictions() || is_left_out(size32(reducers_)))
      reducer.filter = Filter::all_children;
    reducers_.push_back(reducer);
  }
}

void Reducers::leave_out(const BitSet* productions) {
  if (productions == nullptr ? left_out_.empty() : left_out_ == *productions) return;
  left_out_ = productions == nullptr ? BitSet() : *productions;
  prepare(quick_);
}

std::uint32_t Reducers::fold(std::uint32_t id, const StackEntry* below) {
  if (is_left_out(id)) return TraitFilter::kRejected;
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
