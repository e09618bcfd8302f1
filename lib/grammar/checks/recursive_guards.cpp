// What a guard, a successor or `until` looks for may not be recursive. Only alternatives count for that,
// so `Id -/- (Id)` is fine.
#include <fmt/core.h>

#include "grammar/checks/dependencies.hpp"
#include "grammar/checks/passes.hpp"
#include "grammar/checks/walk.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

// For each rule, a recursive rule that it is or reaches, or kNone.
std::vector<std::uint32_t> find_recursion(const Model& model) {
  Dependencies uses(model.rules.size());
  for (std::uint32_t rule = 0; rule < model.rules.size(); ++rule) {
    for (const Alternative& alternative : model.rules[rule].alternatives) {
      for_each_name(alternative.pattern, [&](const Pattern& name) {
        uses.add({rule, name.rule, name.place});
      });
    }
  }
  std::vector<std::uint32_t> recursion(model.rules.size(), kNone);
  for (const std::vector<std::uint32_t>& component : uses.components()) {
    for (const std::uint32_t rule : component) {
      for (const Dependencies::Edge& edge : uses.edges_from(rule)) {
        if (component.size() > 1 || edge.to == rule) recursion[rule] = rule;
        if (recursion[rule] == kNone) recursion[rule] = recursion[edge.to];
      }
    }
  }
  return recursion;
}

}  // namespace

void refuse_recursive_guards(Draft& draft) {
  const std::vector<Rule>& rules = draft.model.rules;
  const std::vector<std::uint32_t> recursion = find_recursion(draft.model);
  const auto check = [&](const Pattern& sought, std::string_view seeker) {
    for_each_name(sought, [&](const Pattern& name) {
      const std::uint32_t culprit = recursion[name.rule];
      if (culprit == kNone) return;
      const std::string cause =
          culprit == name.rule ? "is" : "uses " + backquoted(rules[culprit].name) + ", which is";
      draft.findings.error(name.place,
                           fmt::format("{} {} recursive, and {} takes a pattern without recursion; look for "
                                       "its first characters instead",
                                       backquoted(name.text), cause, seeker));
    });
  };
  for (const Rule& rule : rules) {
    for (const TextRestriction& restriction : rule.restrictions)
      check(restriction.successor, "a test of the text");
    for_each_pattern(rule, [&](const Pattern& pattern) {
      for_each_part(pattern, [&](const Pattern& part) {
        if (part.kind == Pattern::Kind::until) check(part, "`until`");
        if (is_guard(part)) check(part, "a guard");
      });
    });
  }
}

}  // namespace coppice::internal::checks
