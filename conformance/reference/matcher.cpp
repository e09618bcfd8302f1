#include "reference/matcher.hpp"

#include <algorithm>

namespace coppice::reference {

using Kind = Item::Kind;

bool Matcher::matches(const Item& pattern, std::size_t start, std::size_t end) {
  return !match({&pattern, start, end}).empty();
}

std::size_t Matcher::skip(const Rule* layout, std::size_t at) {
  if (layout == nullptr) return at;
  if (const auto known = layout_ends_.find({layout, at}); known != layout_ends_.end()) return known->second;
  std::size_t longest = text_.size();
  while (longest > at && !matches(*layout->item, at, longest)) --longest;
  const std::size_t end = longest == at ? at : skip(layout, longest);
  return layout_ends_[{layout, at}] = end;
}

Matcher::Outcomes Matcher::match(const Goal& goal) {
  if (goal.too_short()) return {};
  if (goal.item->parts.empty() && goal.item->kind != Kind::rule) {
    return accepts(goal) ? Outcomes{goal.context} : Outcomes{};
  }
  return memo_.solve(goal, [&](Outcomes& outcomes) { extend(goal, outcomes); });
}

void Matcher::extend(const Goal& goal, Outcomes& outcomes) {
  switch (goal.item->kind) {
    case Kind::pair:
      for (std::size_t middle = goal.start; middle <= goal.end; ++middle) {
        Goal second = goal.part(1, middle, goal.end);
        if (second.too_short()) continue;
        for (const std::size_t captures : match(goal.part(0, goal.start, middle))) {
          second.context = captures;
          outcomes.merge(match(second));
        }
      }
      break;
    case Kind::choice:
      for (std::size_t index = 0; index < goal.item->parts.size(); ++index) {
        outcomes.merge(match(goal.part(index)));
      }
      break;
    case Kind::capture:
      for (const std::size_t captures : match(goal.part(0))) outcomes.insert(with_capture(captures, goal));
      break;
    default:
      if (accepts(goal)) outcomes.insert(goal.context);
  }
}

// For the items that leave the captures as they are.
bool Matcher::accepts(const Goal& goal) {
  const std::u32string_view stretch = text_.substr(goal.start, goal.end - goal.start);
  switch (goal.item->kind) {
    case Kind::empty:
      return stretch.empty();
    case Kind::character:
      return stretch.size() == 1 && goal.item->chars.contains(stretch.front());
    case Kind::not_ahead:
    case Kind::ahead:
    case Kind::not_behind:
      return stretch.empty() && holds(goal);
    case Kind::until:
      return memo_.settle([&] { return first_match_ends_here(goal); });
    case Kind::backref: {
      const auto capture = captures_[goal.context].find(goal.item->name);
      return capture != captures_[goal.context].end() && capture->second == stretch;
    }
    case Kind::rule:
      return rule_matches(goal);
    default:
      return false;
  }
}

bool Matcher::rule_matches(const Goal& goal) {
  const Rule& rule = *goal.item->rule;
  const auto derives = [&](const Item* pattern) { return matches(*pattern, goal.start, goal.end); };
  return std::ranges::any_of(rule.alternatives, derives, &Alternative::body) &&
         !memo_.settle([&] { return std::ranges::any_of(rule.exclusions, derives); });
}

bool Matcher::holds(const Goal& guard) {
  const std::size_t at = guard.start;
  if (guard.item->kind == Kind::not_behind) return at == 0 || !guard.item->chars.contains(text_[at - 1]);
  const bool begins_with_match = memo_.settle([&] {
    for (std::size_t end = at; end <= text_.size(); ++end) {
      if (!match(guard.part(0, at, end)).empty()) return true;
    }
    return false;
  });
  return begins_with_match == (guard.item->kind == Kind::ahead);
}

bool Matcher::first_match_ends_here(const Goal& until) {
  for (std::size_t end = until.start; end <= until.end; ++end) {
    for (std::size_t start = until.start; start <= end; ++start) {
      if (!match(until.part(0, start, end)).empty()) return end == until.end;
    }
  }
  return false;
}

std::size_t Matcher::with_capture(std::size_t captures, const Goal& capture) {
  Captures changed = captures_[captures];
  changed[capture.item->name] = text_.substr(capture.start, capture.end - capture.start);
  const auto index = static_cast<std::size_t>(std::ranges::find(captures_, changed) - captures_.begin());
  if (index == captures_.size()) captures_.push_back(changed);
  return index;
}

}  // namespace coppice::reference
