#include "glr/reducers.hpp"

#include "support/index.hpp"

namespace coppice::internal {

namespace {

const BitSet& starts_of(const Lowered& grammar, const Step& child) {
  return child.kind == Step::Kind::terminal ? grammar.traits[grammar.terminals[child.id].traits].starts
                                            : grammar.nonterminals[child.id].starts;
}

const BitSet& ends_of(const Lowered& grammar, const Step& child) {
  return child.kind == Step::Kind::terminal ? grammar.traits[grammar.terminals[child.id].traits].ends
                                            : grammar.nonterminals[child.id].ends;
}

// Whether a tree restriction can ask about this child, here or at an edge of the phrase, if no child is
// empty.
bool is_restricted(const Lowered& grammar, const Production& production, std::uint32_t i) {
  if (!grammar.has_tree_restrictions()) return false;
  const BitSet& starts = starts_of(grammar, grammar.child(production, i));
  const BitSet& ends = ends_of(grammar, grammar.child(production, i));
  return !(i == 0 ? starts : starts.common(ends_of(grammar, grammar.child(production, i - 1)))).empty() ||
         !(i + 1 == production.length ? ends
                                      : ends.common(starts_of(grammar, grammar.child(production, i + 1))))
              .empty();
}

bool depends_on_empty_children(const Lowered& grammar, const Production& production) {
  if (!grammar.has_tree_restrictions()) return false;
  const Traits& own = grammar.traits[production.traits];
  bool may_be_empty = production.length == 0;
  bool is_named = !own.starts.empty() || !own.ends.empty();
  for (std::uint32_t i = 0; i < production.length; ++i) {
    const Step& child = grammar.child(production, i);
    may_be_empty =
        may_be_empty || (child.kind == Step::Kind::nonterminal && grammar.nonterminals[child.id].nullable);
    is_named = is_named || !starts_of(grammar, child).empty() || !ends_of(grammar, child).empty();
  }
  return may_be_empty && is_named;
}

}  // namespace

void Reducers::prepare() {
  reducers_.clear();
  fields_.assign(1, {});
  reducers_.reserve(grammar_.productions.size());
  for (const Production& production : grammar_.productions) {
    Reducer reducer{production.length, production.nonterminal, production.traits,
                    static_cast<std::uint16_t>(production.type)};
    plan_fields(production, reducer);
    plan_filter(size32(reducers_), reducer);
    if (reducer.work == Work::rename && reducer.filter != Filter::none) reducer.work = Work::pop;
    reducers_.push_back(reducer);
  }
}

void Reducers::plan_fields(const Production& production, Reducer& reducer) {
  const std::uint32_t first_field = size32(fields_);
  std::uint32_t quick_fields = 0;
  for (std::uint32_t i = 0; i < production.length; ++i) {
    const Step& child = grammar_.child(production, i);
    if (child.field == 0) continue;
    const auto field = static_cast<std::uint16_t>(child.field);
    const std::uint32_t depth = production.length - 1 - i;
    const bool is_one_node =
        child.kind == Step::Kind::terminal || grammar_.nonterminals[child.id].is_one_node;
    if (quick_ && is_one_node && quick_fields < reducer.quick_fields.size() && depth <= UINT8_MAX) {
      reducer.quick_fields[quick_fields++] = {static_cast<std::uint8_t>(depth), 1, field};
    } else {
      fields_.push_back({i, field});
    }
  }
  if (production.length > 1) reducer.work = Work::pop;
  if (production.type != kNoNode) reducer.work = Work::write;
  if (quick_fields > 0) reducer.work = Work::give_quick_fields;
  if (production.length == 0 || first_field < fields_.size()) reducer.work = Work::rare;
  if (first_field == fields_.size()) return;
  reducer.first_field = first_field;
  fields_.push_back({});
}

void Reducers::plan_filter(std::uint32_t id, Reducer& reducer) const {
  const Production& production = grammar_.productions[id];
  std::uint32_t watched = 0;
  for (std::uint32_t i = 0; i < production.length; ++i) {
    if (!grammar_.child(production, i).is_filtered() && !is_restricted(grammar_, production, i)) continue;
    const auto depth = static_cast<std::uint16_t>(production.length - 1 - i);
    reducer.watched = {watched++ == 0 ? depth : reducer.watched[0], depth};
  }
  if (watched > 0) reducer.filter = quick_ ? Filter::two_children : Filter::all_children;
  if (watched > 2 || production.length > UINT16_MAX || depends_on_empty_children(grammar_, production) ||
      is_left_out(id))
    reducer.filter = Filter::all_children;
}

void Reducers::give_quick_fields_with_care(const Reducer& reducer, const StackEntry* top, GrowingTree& tree) {
  for (const QuickField quick : reducer.quick_fields) {
    if (quick.field != 0)
      tree.give_field((top - quick.depth - 1)->nodes, (top - quick.depth)->nodes, quick.field);
  }
}

void Reducers::leave_out(const BitSet* productions) {
  if (productions == nullptr ? left_out_.empty() : left_out_ == *productions) return;
  left_out_ = productions == nullptr ? BitSet() : *productions;
  prepare();
}

std::uint32_t Reducers::fold(std::uint32_t id, const StackEntry* top) {
  if (is_left_out(id)) return TraitFilter::kRejected;
  const Production& production = grammar_.productions[id];
  const StackEntry* const below = top - production.length;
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
