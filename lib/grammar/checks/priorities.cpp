// Turns all the priorities of a rule into the labels that each label forbids on the edges of its operands.
#include <fmt/core.h>

#include <algorithm>

#include "grammar/checks/dependencies.hpp"
#include "grammar/checks/passes.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

struct Mention {
  std::uint32_t label;
  Place place;
};

std::vector<Mention> mentions_of(Draft& draft, std::uint32_t rule, const PriorityDecl::Level& level) {
  std::vector<Mention> mentions;
  for (const Name& name : level.labels) {
    const std::uint32_t label = draft.look_up_label(rule, name);
    if (label == kNone) continue;
    mentions.push_back({label, name.place});
    Place& first = draft.model.rules[rule].labels[label].priority_place;
    if (first.end == 0) first = name.place;
  }
  return mentions;
}

void associate(Rule& rule, const std::vector<Mention>& level, PriorityDecl::Associativity associativity) {
  using enum PriorityDecl::Associativity;
  if (associativity == none) return;
  for (const Mention& parent : level) {
    for (const Mention& child : level) {
      if (associativity != left) rule.labels[parent.label].forbidden_in_first.insert(child.label);
      if (associativity != right) rule.labels[parent.label].forbidden_in_last.insert(child.label);
    }
  }
}

void forbid_lower_labels(Findings& findings, Rule& rule, const Dependencies& above) {
  for (std::uint32_t label = 0; label < rule.labels.size(); ++label) {
    std::vector<std::uint32_t> lower;
    if (!above.edges_from(label).empty()) {
      const std::vector<bool> reached = above.reachable({label});
      for (std::uint32_t other = 0; other < reached.size(); ++other) {
        if (reached[other] && other != label) lower.push_back(other);
      }
    }
    findings.count_growth(rule.labels[label].priority_place, 2 * lower.size() * sizeof(std::uint32_t));
    rule.labels[label].forbidden_in_first.insert(lower.begin(), lower.end());
    rule.labels[label].forbidden_in_last.insert(lower.begin(), lower.end());
  }
}

void apply_to_rule(Draft& draft, std::uint32_t id, const std::vector<const PriorityDecl*>& decls) {
  Rule& rule = draft.model.rules[id];
  Dependencies above(rule.labels.size());
  for (const PriorityDecl* decl : decls) {
    std::vector<Mention> higher;
    for (const PriorityDecl::Level& level : decl->levels) {
      std::vector<Mention> mentions = mentions_of(draft, id, level);
      draft.findings.count_growth(
          decl->rule.place, mentions.size() * (mentions.size() + higher.size()) * sizeof(Dependencies::Edge));
      associate(rule, mentions, level.associativity);
      for (const Mention& high : higher) {
        for (const Mention& low : mentions) above.add({high.label, low.label, low.place, true});
      }
      higher = std::move(mentions);
    }
  }
  const auto name_of = [&](std::uint32_t label) { return rule.labels[label].name; };
  for (const Dependencies::Cycle& cycle : above.forbidden_cycles()) {
    draft.findings.error(
        cycle.edge.place,
        fmt::format("the priorities of {} form a cycle: {} > {}; remove one of its steps",
                    backquoted(rule.name), join_names(cycle.path, " > ", name_of), name_of(cycle.edge.to)));
  }
  forbid_lower_labels(draft.findings, rule, above);
}

}  // namespace

void apply_priorities(Draft& draft) {
  std::map<std::uint32_t, std::vector<const PriorityDecl*>> by_rule;
  for (const PriorityDecl& decl : draft.declared.priorities) {
    const std::uint32_t rule = draft.look_up_syntax_rule(decl.rule.text, decl.rule.place, "priorities");
    if (rule != kNone) by_rule[rule].push_back(&decl);
  }
  for (const auto& [rule, decls] : by_rule) apply_to_rule(draft, rule, decls);
}

}  // namespace coppice::internal::checks
