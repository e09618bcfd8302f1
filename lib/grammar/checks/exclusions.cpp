// Orders the exclusions over one stretch of text, and refuses those that depend on themselves.
#include <fmt/core.h>

#include <algorithm>

#include "grammar/checks/dependencies.hpp"
#include "grammar/checks/passes.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

// The rules that can cover all the text of `rule`. An edge from an exclusion is strict.
struct SameText {
  const Derivable& empty;
  Dependencies& graph;
  std::uint32_t rule;
  bool excluding;

  void add(const Pattern& pattern) const {
    using enum Pattern::Kind;
    const std::vector<Pattern>& parts = pattern.children;
    if (pattern.kind == name) return graph.add({rule, pattern.rule, pattern.place, excluding});
    if (is_guard(pattern)) return;
    if (pattern.kind == repeat || pattern.kind == list) {
      const bool empty_item = empty.by(parts[0]);
      if (pattern.min <= 1 || empty_item) add(parts[0]);
      if (pattern.kind == list && empty_item) add(parts[1]);
      return;
    }
    std::vector<const Pattern*> solid;
    for (const Pattern& part : parts) {
      if (pattern.kind == sequence && !empty.by(part)) solid.push_back(&part);
    }
    if (solid.size() == 1) add(*solid[0]);
    if (!solid.empty()) return;
    for (const Pattern& part : parts) add(part);
  }
};

}  // namespace

void order_exclusions(Draft& draft, const Derivable& empty) {
  std::vector<Rule>& rules = draft.model.rules;
  Dependencies graph(rules.size());
  for (std::uint32_t id = 0; id < rules.size(); ++id) {
    for (const Alternative& alternative : rules[id].alternatives)
      SameText{empty, graph, id, false}.add(alternative.pattern);
    for (const Pattern& exclusion : rules[id].exclusions) SameText{empty, graph, id, true}.add(exclusion);
  }
  const auto name_of = [&](std::uint32_t rule) { return rules[rule].name; };
  for (const Dependencies::Cycle& cycle : graph.forbidden_cycles()) {
    draft.findings.error(
        cycle.edge.place,
        fmt::format("the exclusion of {0} depends on {0} over the same text{1}; exclude a pattern that "
                    "does not lead back to it",
                    backquoted(name_of(cycle.edge.from)), through(cycle, name_of)));
  }

  std::vector<std::uint32_t> next_order(rules.size());  // the lowest order for what depends on a rule
  for (const std::vector<std::uint32_t>& component : graph.components()) {
    std::uint32_t order = 0;
    bool excludes = false;
    for (const std::uint32_t rule : component) {
      for (const Dependencies::Edge& edge : graph.edges_from(rule))
        order = std::max(order, next_order[edge.to]);
      excludes = excludes || !rules[rule].exclusions.empty();
    }
    for (const std::uint32_t rule : component) {
      rules[rule].exclusion_order = order;
      next_order[rule] = excludes ? order + 1 : order;
    }
  }
}

}  // namespace coppice::internal::checks
