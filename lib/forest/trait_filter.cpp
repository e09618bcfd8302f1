#include "forest/trait_filter.hpp"

#include "support/index.hpp"

namespace coppice::internal {
namespace {

// One bit for each, the last one lowest.
std::uint32_t pack(auto... flags) {
  std::uint32_t bits = 0;
  ((bits = bits << 1U | (flags ? 1U : 0U)), ...);
  return bits;
}

}  // namespace

std::uint32_t TraitFilter::prepend(std::uint32_t at, Part child, Part rest) {
  const Step& step = grammar_.steps[at];
  if (!step.is_filtered() && !grammar_.has_tree_restrictions()) return rest.traits;
  // Many steps have the same filters. Each label is a kind of node, so its number has 16 bits.
  const Key key{
      step.first_child_of << 16U | (step.last_child_of & 0xFFFFU), child.traits, rest.traits,
      step.label_filter << 5U | pack(true, step.on_left_edge, step.on_right_edge, child.empty, rest.empty)};
  if (const std::uint32_t* const known = known_.find(key)) return *known;
  return known_.try_add(key, combine(step, child, rest)).first;
}

bool TraitFilter::refuses(const Step& step, std::uint32_t traits) const {
  const Traits& child = pool_[traits];
  return child.refused_by.contains(step.label_filter) || child.right.contains(step.first_child_of) ||
         child.left.contains(step.last_child_of);
}

std::uint32_t TraitFilter::combine(const Step& step, Part child, Part rest) {
  const Traits& added = pool_[child.traits];
  Traits result = pool_[rest.traits];
  if (refuses(step, child.traits) || !added.ends.common(result.starts).empty()) return kRejected;
  if (step.on_left_edge) result.left = added.left;
  if (step.on_right_edge) result.right = added.right;
  if (!child.empty) result.starts = added.starts;
  if (!child.empty && rest.empty) result.ends = added.ends;
  return pool_.intern(result);
}

std::uint32_t TraitFilter::finish(std::uint32_t production, Part children) {
  const std::uint32_t own = grammar_.productions[production].traits;
  if (children.traits == 0 && !(children.empty && grammar_.has_tree_restrictions())) return own;
  const Key key{kNone, own, children.traits, pack(children.empty)};
  if (const std::uint32_t* const known = known_.find(key)) return *known;
  Traits result = pool_[own];
  const Traits& inherited = pool_[children.traits];
  result.left.insert_all(inherited.left);
  result.right.insert_all(inherited.right);
  result.starts.insert_all(inherited.starts);
  result.ends.insert_all(inherited.ends);
  if (children.empty) result.starts = result.ends = {};
  return known_.try_add(key, pool_.intern(result)).first;
}

TraitFilter::Objection TraitFilter::explain(std::uint32_t step_id, Part child, Part rest) const {
  const Step& step = grammar_.steps[step_id];
  const Traits& traits = pool_[child.traits];
  if (traits.refused_by.contains(step.label_filter)) {
    return {"only " + grammar_.label_filters[step.label_filter].name + " may stand here"};
  }
  if (const BitSet touching = traits.ends.common(pool_[rest.traits].starts); !touching.empty()) {
    return {grammar_.messages[grammar_.tree_restriction_messages[touching.members()[0]]], true};
  }
  const Production& production = grammar_.productions[step.production];
  const Traits& own = pool_[production.traits];
  const bool first = traits.right.contains(step.first_child_of);
  const BitSet& edge = first ? traits.right : traits.left;
  const bool same_level = edge.common(first ? own.right : own.left) == edge;
  if (same_level && own.left.contains(production.label) && own.right.contains(production.label)) {
    return {operator_name(production) + " is not associative", first};
  }
  return {"by the grammar's priorities, the operand " + std::string(first ? "before " : "after ") +
              operator_name(production) + " needs brackets",
          first};
}

std::string TraitFilter::operator_name(const Production& production) const {
  for (std::uint32_t i = 0; i < production.length; ++i) {
    const Step& child = grammar_.child(production, i);
    if (child.kind != Step::Kind::terminal) continue;
    const Token& token = grammar_.tokens[grammar_.terminals[child.id].token];
    if (token.literal) return token.display;
  }
  return production.type == kNoNode ? "this operator" : grammar_.vocabulary.types[production.type].kind;
}

}  // namespace coppice::internal
