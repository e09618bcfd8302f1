// A token that a syntax rule consumes must take at least one character.
#include <fmt/core.h>

#include <algorithm>

#include "grammar/checks/passes.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

std::string empty_leaf_cure(const Draft& draft, const Rule& token, const Derivable& empty) {
  const auto is_empty = [&](const Alternative& alternative) { return empty.by(alternative.pattern); };
  const Pattern& pattern = std::ranges::find_if(token.alternatives, is_empty)->pattern;
  if (is_guard(pattern)) return "a guard alone belongs in a syntax rule";
  const bool loop =
      (pattern.kind == Pattern::Kind::repeat || pattern.kind == Pattern::Kind::list) && !pattern.counted;
  if (!loop || empty.by(pattern.children[0]) || std::ranges::count_if(token.alternatives, is_empty) > 1) {
    return fmt::format("make it take at least one character, and write `{}?` where it is optional",
                       token.name);
  }
  std::string solid(draft.findings.spelling(pattern.place));
  solid.pop_back();
  if (pattern.max != 1) solid += '+';
  return fmt::format("write {} in its rule, and `{}?` where it is optional", backquoted(solid), token.name);
}

class LeafChecker {
 public:
  LeafChecker(Draft& draft, const Derivable& empty)
      : draft_(draft), empty_(empty), checked_(draft.model.rules.size()) {}

  void check_pattern(const Pattern& pattern) {
    if (is_guard(pattern)) return;
    if (pattern.kind == Pattern::Kind::name) check_use(pattern.rule, pattern.place);
    for (const Pattern& child : pattern.children) check_pattern(child);
  }

  void check_use(std::uint32_t id, Place place) {
    const Rule& rule = draft_.model.rules[id];
    if (checked_[id] || rule.kind != Rule::Kind::token || !empty_.by_rule(id)) return;
    checked_[id] = true;
    draft_.findings.error(place, fmt::format("the token {} can match empty text, which a leaf may not; {}",
                                             backquoted(rule.name), empty_leaf_cure(draft_, rule, empty_)));
  }

 private:
  Draft& draft_;
  const Derivable& empty_;
  std::vector<bool> checked_;
};

}  // namespace

void refuse_empty_leaves(Draft& draft, const Derivable& empty) {
  LeafChecker checker(draft, empty);
  for (const Rule& rule : draft.model.rules) {
    if (rule.kind != Rule::Kind::syntax) continue;
    for (const Alternative& alternative : rule.alternatives) checker.check_pattern(alternative.pattern);
    for (const Pattern& exclusion : rule.exclusions) checker.check_pattern(exclusion);
  }
  checker.check_use(draft.model.start, draft.model.rules[draft.model.start].place);
}

}  // namespace coppice::internal::checks
