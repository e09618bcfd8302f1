// Ranks the labels that are preferred or avoided.
#include <fmt/core.h>

#include "grammar/checks/passes.hpp"

namespace coppice::internal::checks {

void apply_preferences(Draft& draft) {
  for (const PreferenceDecl& decl : draft.declared.preferences) {
    const std::uint32_t rule = draft.look_up_syntax_rule(decl.rule.text, decl.rule.place, "preferences");
    const std::uint32_t label = rule == kNone ? kNone : draft.look_up_label(rule, decl.label);
    if (label == kNone) continue;
    int& rank = draft.model.rules[rule].labels[label].rank;
    const int wanted = decl.avoid ? -1 : 1;
    if (rank == -wanted) {
      draft.findings.error(decl.rule.place,
                           fmt::format("`{}.{}` is both preferred and avoided; remove one of the two",
                                       decl.rule.text, decl.label.text));
    }
    rank = wanted;
  }
}

}  // namespace coppice::internal::checks
