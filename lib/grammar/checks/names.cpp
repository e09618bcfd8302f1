// Numbers every rule, label and set. A name may be declared again, but only as the same kind of thing.
#include <fmt/core.h>

#include "grammar/checks/passes.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

Rule::Kind kind_of(const RuleDecl& decl) {
  if (decl.kind == RuleDecl::Kind::syntax) return Rule::Kind::syntax;
  return decl.kind == RuleDecl::Kind::token ? Rule::Kind::token : Rule::Kind::layout;
}

void refuse_clash(Draft& draft, const Name& name, std::uint32_t rule) {
  draft.findings.error(name.place, fmt::format("{} is already {} ({}); declare both alike, or rename one",
                                               backquoted(name.text), draft.describe({.rule = rule}),
                                               draft.findings.where(draft.model.rules[rule].place)));
}

void declare_rule(Draft& draft, const RuleDecl& decl) {
  const auto [found, added] =
      draft.meanings.try_emplace(decl.name.text, Meaning{.rule = size32(draft.model.rules)});
  const std::uint32_t id = found->second.rule;
  Rule& rule = added ? draft.model.rules.emplace_back() : draft.model.rules[id];
  if (added) {
    rule.kind = kind_of(decl);
    rule.name = decl.name.text;
    rule.place = decl.name.place;
  }
  if (rule.kind != kind_of(decl)) return refuse_clash(draft, decl.name, id);
  for (const AlternativeDecl& alternative : decl.alternatives) {
    if (alternative.label &&
        draft.labels.try_emplace({id, alternative.label->text}, size32(rule.labels)).second) {
      rule.labels.emplace_back().name = alternative.label->text;
    }
  }
}

}  // namespace

void declare_names(Draft& draft) {
  for (const RuleDecl& decl : draft.declared.rules) declare_rule(draft, decl);
  for (const SetDecl& decl : draft.declared.sets) {
    const auto [found, added] =
        draft.meanings.try_emplace(decl.name.text, Meaning{.set = size32(draft.sets)});
    if (added) draft.sets.emplace_back().name = decl.name;
    if (found->second.rule != kNone) refuse_clash(draft, decl.name, found->second.rule);
  }
  draft.model.layout = draft.meaning("layout").rule;
}

}  // namespace coppice::internal::checks
