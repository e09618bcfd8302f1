// The checks, one to a file, in the order in which `build_model` runs them.
#pragma once

#include <string>

#include "grammar/checks/derivable.hpp"
#include "grammar/checks/draft.hpp"

namespace coppice::internal::checks {

// These fill in the model.
void declare_names(Draft& draft);
void evaluate_sets(Draft& draft);
void collect_keywords(Draft& draft);
void resolve_rules(Draft& draft);
void attach_restrictions(Draft& draft);
void apply_priorities(Draft& draft);
void apply_preferences(Draft& draft);
void choose_start(Draft& draft, const std::string& requested);

// These need every name to be resolved.
void refuse_empty_leaves(Draft& draft, const Derivable& empty);
void refuse_recursive_guards(Draft& draft);
void refuse_circular_guards(Draft& draft, const Derivable& empty);
void order_exclusions(Draft& draft, const Derivable& empty);

void warn_of_unproductive_rules(Draft& draft);
void warn_of_unused_rules(Draft& draft);

}  // namespace coppice::internal::checks
