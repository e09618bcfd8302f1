// Gives each rule its alternatives and exclusions.
#include <fmt/core.h>

#include "grammar/checks/passes.hpp"
#include "grammar/checks/resolve.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

Pattern resolve_in_rule(Draft& draft, std::uint32_t rule, const Pattern& pattern) {
  return resolve(draft, pattern,
                 draft.model.rules[rule].kind == Rule::Kind::syntax ? Setting::syntax : Setting::token);
}

}  // namespace

void resolve_rules(Draft& draft) {
  for (const RuleDecl& decl : draft.declared.rules) {
    const std::uint32_t rule = draft.meaning(decl.name.text).rule;
    for (const auto& [pattern, label] : decl.alternatives) {
      Alternative alternative{resolve_in_rule(draft, rule, pattern),
                              label ? draft.look_up_label(rule, *label) : kNone};
      draft.model.rules[rule].alternatives.push_back(std::move(alternative));
    }
  }
  for (const auto& [name, pattern] : draft.declared.exclusions) {
    const Meaning meaning = draft.look_up(name.text, name.place);
    if (meaning.set != kNone) {
      draft.findings.error(name.place,
                           fmt::format("{} is a set, which takes no exclusion; subtract from it with `-`",
                                       backquoted(name.text)));
    }
    if (meaning.rule == kNone) continue;
    Pattern exclusion = resolve_in_rule(draft, meaning.rule, pattern);
    draft.model.rules[meaning.rule].exclusions.push_back(std::move(exclusion));
  }
}

}  // namespace coppice::internal::checks
