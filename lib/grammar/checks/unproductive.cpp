// Warns of rules that no text matches.
#include <fmt/core.h>

#include "grammar/checks/passes.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

// Follows the first alternative down to a part that derives nothing.
const Pattern& barren_part(const Pattern& pattern, const Derivable& some_text) {
  for (const Pattern& child : pattern.children) {
    if (!some_text.by(child)) return barren_part(child, some_text);
  }
  return pattern;
}

}  // namespace

void warn_of_unproductive_rules(Draft& draft) {
  const Derivable some_text(draft.model, Derivable::Goal::some_text);
  for (std::uint32_t id = 0; id < draft.model.rules.size(); ++id) {
    if (some_text.by_rule(id)) continue;
    const Rule& rule = draft.model.rules[id];
    const Pattern& part = barren_part(rule.alternatives[0].pattern, some_text);
    const std::string cause = part.rule == id ? "it needs itself; add an alternative that ends the recursion"
                              : part.kind == Pattern::Kind::set
                                  ? fmt::format("{} is empty", backquoted(part.text))
                                  : fmt::format("it needs {}, which cannot either", backquoted(part.text));
    draft.findings.warning(rule.place,
                           fmt::format("{} can derive nothing: {}", backquoted(rule.name), cause));
  }
}

}  // namespace coppice::internal::checks
