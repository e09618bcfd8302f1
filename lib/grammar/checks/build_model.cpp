#include <utility>

#include "grammar/checks/passes.hpp"
#include "grammar/model.hpp"

namespace coppice::internal {

Model build_model(const Declarations& declarations, const std::string& start) {
  using namespace checks;
  Draft draft(declarations);
  declare_names(draft);
  draft.findings.stop_if_failed();

  evaluate_sets(draft);
  collect_keywords(draft);
  resolve_rules(draft);
  attach_restrictions(draft);
  apply_priorities(draft);
  apply_preferences(draft);
  choose_start(draft, start);
  draft.findings.stop_if_failed();

  const Derivable empty(draft.model, Derivable::Goal::empty_text);
  refuse_empty_leaves(draft, empty);
  refuse_recursive_guards(draft);
  refuse_circular_guards(draft, empty);
  order_exclusions(draft, empty);
  draft.findings.stop_if_failed();

  warn_of_unproductive_rules(draft);
  warn_of_unused_rules(draft);

  Model model = std::move(draft.model);
  model.files = declarations.files;
  model.modules = declarations.modules;
  model.extensions = declarations.extensions;
  model.warnings = declarations.warnings;
  for (Diagnostic& warning : draft.findings.warnings()) model.warnings.push_back(std::move(warning));
  return model;
}

}  // namespace coppice::internal
