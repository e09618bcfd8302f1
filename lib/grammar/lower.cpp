#include "grammar/lower.hpp"

#include "grammar/lowering/passes.hpp"

namespace coppice::internal {

Lowered lower(const Model& model) {
  Lowered grammar = expand_rules(model);
  merge_label_filters(grammar);
  drop_unproductive(grammar);
  find_nullable(grammar);
  find_first_tokens(grammar);
  find_cycles(grammar);
  find_next_chars(grammar);
  return grammar;
}

}  // namespace coppice::internal
