#include "reference/priorities.hpp"

#include <algorithm>
#include <vector>

namespace coppice::reference {
namespace {

using internal::Pattern;
using internal::PriorityDecl;

const Pattern* as_own_rule(const Pattern& item, const std::string& rule) {
  if (item.kind == Pattern::Kind::named) return as_own_rule(item.children.front(), rule);
  return item.kind == Pattern::Kind::name && item.text == rule ? &item : nullptr;
}

bool holds(const PriorityDecl::Level& level, const std::string& label) {
  return std::ranges::count(level.labels, label, &internal::Name::text) > 0;
}

void add_lower(const internal::Declarations& declarations, const std::string& rule, const std::string& label,
               std::set<std::string>& lower) {
  for (const PriorityDecl& priority : declarations.priorities) {
    if (priority.rule.text != rule) continue;
    for (std::size_t level = 1; level < priority.levels.size(); ++level) {
      if (!holds(priority.levels[level - 1], label)) continue;
      for (const internal::Name& next : priority.levels[level].labels) {
        if (lower.insert(next.text).second) add_lower(declarations, rule, next.text, lower);
      }
    }
  }
}

}  // namespace

OpenEnds open_ends(const Pattern& alternative, const std::string& rule) {
  std::vector<const Pattern*> items;
  if (alternative.kind != Pattern::Kind::sequence) {
    items.push_back(&alternative);
  } else {
    for (const Pattern& item : alternative.children) {
      if (!is_guard(item)) items.push_back(&item);
    }
  }
  if (items.empty()) return {};
  return {as_own_rule(*items.front(), rule), as_own_rule(*items.back(), rule)};
}

Forbidden forbidden_below(const internal::Declarations& declarations, const std::string& rule,
                          const std::string& label) {
  using enum PriorityDecl::Associativity;
  std::set<std::string> lower;
  add_lower(declarations, rule, label, lower);
  Forbidden forbidden{lower, lower};
  for (const PriorityDecl& priority : declarations.priorities) {
    for (const PriorityDecl::Level& level : priority.levels) {
      if (priority.rule.text != rule || !holds(level, label)) continue;
      const auto associativity = level.associativity;
      for (const internal::Name& peer : level.labels) {
        if (associativity == right || associativity == nonassoc) forbidden.in_first.insert(peer.text);
        if (associativity == left || associativity == nonassoc) forbidden.in_last.insert(peer.text);
      }
    }
  }
  return forbidden;
}

}  // namespace coppice::reference
