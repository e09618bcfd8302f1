// Finds the nonterminals that always give one node without a field, to which one write can give theirs.
#include "grammar/lowering/passes.hpp"

namespace coppice::internal {

void find_single_nodes(Lowered& grammar) {
  std::vector<BitSet> is_other(grammar.nonterminals.size());  // each is empty, or else {0} for true
  std::vector<std::vector<std::uint32_t>> injected_into(is_other.size());
  for (const Production& production : grammar.productions) {
    if (production.type != kNoNode || production.excludes) continue;
    if (production.length != 1 || grammar.child(production, 0).field != 0) {
      is_other[production.nonterminal].insert(0);
    } else if (const Step& child = grammar.child(production, 0); child.kind == Step::Kind::nonterminal) {
      injected_into[child.id].push_back(production.nonterminal);
    }
  }
  propagate(is_other, injected_into);
  for (std::size_t id = 0; id < is_other.size(); ++id)
    grammar.nonterminals[id].is_one_node = is_other[id].empty();
}

}  // namespace coppice::internal
