#include "grammar/lower.hpp"

#include "grammar/lowering/passes.hpp"

namespace coppice::internal {

Lowered lower(const Model& model) {
  Lowered grammar = expand_rules(model);
  merge_label_filters(grammar);
  analyse(grammar);
  return grammar;
}

void analyse(Lowered& grammar) {
  drop_unproductive(grammar);
  find_nullable(grammar);
  find_first_tokens(grammar);
  find_cycles(grammar);
  find_restricted_edges(grammar);
  find_single_nodes(grammar);
  const FirstChars first_chars(grammar.lexicon);
  find_refused_tokens(grammar, first_chars);
  find_dead_ends(grammar);
  find_next_chars(grammar, first_chars);
}

}  // namespace coppice::internal
