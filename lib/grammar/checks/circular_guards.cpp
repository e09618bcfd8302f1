// Whether a token matches at a position may not hang on a guard or restriction that asks the same.
#include <fmt/core.h>

#include "grammar/checks/dependencies.hpp"
#include "grammar/checks/passes.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

// The rules that can be tried where `rule` begins. An edge under a guard is strict.
struct FirstTried {
  const Derivable& empty;
  Dependencies& graph;
  std::uint32_t rule;

  void add(const Pattern& pattern, bool guarded) const {
    if (pattern.kind == Pattern::Kind::name) graph.add({rule, pattern.rule, pattern.place, guarded});
    for (const Pattern& child : pattern.children) {
      add(child, guarded || is_guard(pattern));
      if (pattern.kind != Pattern::Kind::choice && !empty.by(child)) break;
    }
  }
};

}  // namespace

void refuse_circular_guards(Draft& draft, const Derivable& empty) {
  const std::vector<Rule>& rules = draft.model.rules;
  Dependencies graph(rules.size());
  for (std::uint32_t id = 0; id < rules.size(); ++id) {
    if (rules[id].kind == Rule::Kind::syntax) continue;
    const FirstTried tried{empty, graph, id};
    for (const Alternative& alternative : rules[id].alternatives) tried.add(alternative.pattern, false);
    for (const Pattern& exclusion : rules[id].exclusions) tried.add(exclusion, false);
    if (!empty.by_rule(id)) continue;
    for (const TextRestriction& restriction : rules[id].restrictions) tried.add(restriction.successor, true);
  }
  const auto name_of = [&](std::uint32_t rule) { return rules[rule].name; };
  for (const Dependencies::Cycle& cycle : graph.forbidden_cycles()) {
    draft.findings.error(
        cycle.edge.place,
        fmt::format("this test for {0} depends on {0} at the same position{1}; let it take a "
                    "character before the test",
                    backquoted(name_of(cycle.edge.from)), through(cycle, name_of)));
  }
}

}  // namespace coppice::internal::checks
