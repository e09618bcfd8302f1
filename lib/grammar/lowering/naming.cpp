// What later reductions do to the outermost nodes of each nonterminal's phrases. A parse that goes back to
// a checkpoint must take their fields away again.
#include "grammar/lowering/passes.hpp"

namespace coppice::internal {

void find_naming(Lowered& grammar) {
  // Each set is empty, or else {0} for true.
  std::vector<BitSet> receives(grammar.nonterminals.size());
  std::vector<BitSet> has_fields(receives.size());
  std::vector<BitSet> is_not_one(receives.size());
  std::vector<std::vector<std::uint32_t>> inwards(receives.size());
  std::vector<std::vector<std::uint32_t>> outwards(receives.size());
  for (const std::uint32_t at : grammar.child_steps) {
    const Step& step = grammar.steps[at];
    const Production& production = grammar.productions[step.production];
    const bool passes_up = production.type == kNoNode && !production.excludes;
    if (passes_up && step.field != 0) has_fields[production.nonterminal].insert(0);
    if (step.kind != Step::Kind::nonterminal) continue;
    if (step.field != 0) receives[step.id].insert(0);
    if (!passes_up) continue;
    inwards[production.nonterminal].push_back(step.id);
    outwards[step.id].push_back(production.nonterminal);
  }
  for (const Production& production : grammar.productions) {
    if (production.type == kNoNode && !production.excludes && production.length != 1)
      is_not_one[production.nonterminal].insert(0);
  }
  propagate(is_not_one, outwards);
  propagate(receives, inwards);
  propagate(has_fields, outwards);
  for (std::size_t id = 0; id < receives.size(); ++id) {
    grammar.nonterminals[id].is_one_node = is_not_one[id].empty() && has_fields[id].empty();
    if (!receives[id].empty())
      grammar.nonterminals[id].naming = has_fields[id].empty() ? Naming::open : Naming::mixed;
  }
}

}  // namespace coppice::internal
