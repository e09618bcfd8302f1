#include "grammar/checks/derivable.hpp"

#include <algorithm>
#include <utility>

#include "support/index.hpp"

namespace coppice::internal::checks {
namespace {

bool plainly_matches_empty(const Pattern& pattern) {
  using enum Pattern::Kind;
  if (pattern.kind == choice) return std::ranges::any_of(pattern.children, plainly_matches_empty);
  if (pattern.kind == repeat || pattern.kind == list) return pattern.min == 0;
  return (pattern.kind == sequence || pattern.kind == group) &&
         std::ranges::all_of(pattern.children, plainly_matches_empty);
}

// As in `token Digits = [0-9]*; Digits != ();`.
bool excludes_empty(const Rule& rule) {
  return rule.kind != Rule::Kind::syntax && std::ranges::any_of(rule.exclusions, plainly_matches_empty);
}

}  // namespace

// Every rule and every part of a pattern is a node that counts the parts that it still waits for.
Derivable::Derivable(const Model& model, Goal goal) : goal_(goal), rules_(model.rules.size()) {
  struct Node {
    std::size_t missing;
    std::uint32_t parent;
  };
  std::vector<Node> nodes(model.rules.size(), {1, kNone});
  std::vector<std::vector<std::uint32_t>> waiting_for_rule(model.rules.size());
  std::vector<std::pair<const Pattern*, std::uint32_t>> unseen;
  for (std::uint32_t rule = 0; rule < model.rules.size(); ++rule) {
    if (goal == Goal::empty_text && excludes_empty(model.rules[rule])) continue;
    for (const Alternative& alternative : model.rules[rule].alternatives)
      unseen.emplace_back(&alternative.pattern, rule);
  }
  std::vector<std::uint32_t> credited;  // a node, once for each of its parts that has reached the goal
  while (!unseen.empty()) {
    const auto [pattern, parent] = unseen.back();
    unseen.pop_back();
    if (pattern->kind == Pattern::Kind::name) {
      waiting_for_rule[pattern->rule].push_back(parent);
    } else if (const Need need = need_of(*pattern); need.count == 0) {
      credited.push_back(parent);
    } else {
      const std::uint32_t node = append(nodes, Node{need.count, parent});
      for (const Pattern& part : need.parts) unseen.emplace_back(&part, node);
    }
  }
  while (!credited.empty()) {
    const std::uint32_t id = credited.back();
    credited.pop_back();
    Node& node = nodes[id];
    if (node.missing == 0 || --node.missing != 0) continue;
    if (node.parent != kNone) {
      credited.push_back(node.parent);
    } else {
      rules_[id] = true;
      credited.insert(credited.end(), waiting_for_rule[id].begin(), waiting_for_rule[id].end());
    }
  }
}

bool Derivable::by(const Pattern& pattern) const {
  if (pattern.kind == Pattern::Kind::name) return rules_[pattern.rule];
  const Need need = need_of(pattern);
  std::size_t reached = 0;
  for (const Pattern& part : need.parts) reached += by(part) ? 1U : 0U;
  return reached >= need.count;
}

Derivable::Need Derivable::need_of(const Pattern& pattern) const {
  using enum Pattern::Kind;
  const Need nothing{{}, 0};
  const Need impossible{{}, 1};
  if (is_guard(pattern) || pattern.kind == backref) return nothing;
  if (pattern.kind == literal) return goal_ == Goal::some_text ? nothing : impossible;
  if (pattern.kind == set) return goal_ == Goal::some_text && !pattern.chars.empty() ? nothing : impossible;
  if (pattern.kind == repeat || pattern.kind == list) {
    return pattern.min == 0 ? nothing : Need{std::span(pattern.children).first(1), 1};
  }
  return {pattern.children, pattern.kind == choice ? 1 : pattern.children.size()};
}

}  // namespace coppice::internal::checks
