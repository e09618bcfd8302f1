// Pairs each subject of a `-/-` with each successor, as a test of the text or of the tree.
#include <fmt/core.h>

#include "grammar/checks/passes.hpp"
#include "grammar/checks/resolve.hpp"
#include "grammar/checks/walk.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

using Side = TreeRestriction::Side;

// For `Name` or `Name.label`. The rule is kNone after a mistake.
Side named_side(Draft& draft, const Pattern& name) {
  if (name.labels.empty()) return {draft.look_up(name.text, name.place).rule, kNone};
  const std::uint32_t rule = draft.look_up_syntax_rule(name.text, name.place, "labels");
  return {rule, rule == kNone ? kNone : draft.look_up_label(rule, name.labels[0])};
}

std::vector<Side> subject_sides(Draft& draft, const RestrictionDecl& decl) {
  std::vector<Side> sides;
  for (const Pattern& subject : decl.subjects) {
    if (subject.kind == Pattern::Kind::literal) {
      sides.push_back({draft.literal_rule(subject), kNone});
    } else if (subject.kind == Pattern::Kind::keywords) {
      const std::vector<Pattern>& keywords = draft.keywords_of(subject);
      draft.findings.count_growth(subject.place, keywords.size() * sizeof(Side));
      for (const Pattern& keyword : keywords) sides.push_back({draft.literal_rule(keyword), kNone});
    } else if (subject.kind != Pattern::Kind::name || draft.meaning(subject.text).set != kNone) {
      draft.findings.error(subject.place,
                           fmt::format("{} is a set, which takes no restriction; declare a `token` that "
                                       "matches it",
                                       backquoted(subject.text)));
    } else if (const Side side = named_side(draft, subject); side.rule != kNone) {
      sides.push_back(side);
    }
  }
  return sides;
}

// Sets and layouts are never in a tree, so their names test the text.
bool tests_tree(const Draft& draft, const Pattern& successor) {
  if (successor.kind != Pattern::Kind::name) return false;
  const std::uint32_t rule = draft.meaning(successor.text).rule;
  return rule != kNone && draft.model.rules[rule].kind != Rule::Kind::layout;
}

void restrict_tree(Draft& draft, const std::vector<Side>& subjects, const Pattern& successor) {
  if (successor.except) {
    draft.findings.error(successor.place,
                         "a successor takes no `\\label`; list the alternatives that may not follow");
  }
  const Side second = named_side(draft, successor);
  draft.findings.count_growth(successor.place, subjects.size() * sizeof(TreeRestriction));
  for (const Side first : subjects) {
    if (draft.model.rules[first.rule].kind == Rule::Kind::layout) {
      draft.findings.error(successor.place,
                           fmt::format("a bare name tests the tree, where there is no layout; write "
                                       "`({})` to test the text",
                                       successor.text));
    }
    draft.model.tree_restrictions.push_back({first, second, successor.place});
  }
}

void restrict_text(Draft& draft, const std::vector<Side>& subjects, const Pattern& successor) {
  // Resolved even without a subject, as after `keywords` in a grammar that has none, to find its mistakes.
  const Pattern plain = resolve(draft, successor, Setting::token_successor);
  draft.findings.count_growth(successor.place, subjects.size() * footprint(plain));
  for (const auto [rule, label] : subjects) {
    const bool syntax = draft.model.rules[rule].kind == Rule::Kind::syntax;
    TextRestriction restriction{label, syntax ? resolve(draft, successor, Setting::syntax_successor) : plain};
    draft.model.rules[rule].restrictions.push_back(std::move(restriction));
  }
}

}  // namespace

void attach_restrictions(Draft& draft) {
  for (const RestrictionDecl& decl : draft.declared.restrictions) {
    const std::vector<Side> subjects = subject_sides(draft, decl);
    for (const Pattern& successor : decl.successors) {
      (tests_tree(draft, successor) ? restrict_tree : restrict_text)(draft, subjects, successor);
    }
  }
}

}  // namespace coppice::internal::checks
