// Chooses the start rule: the caller's, the declared one, or the first syntax rule of the root file.
#include <fmt/core.h>

#include <algorithm>

#include "grammar/checks/passes.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

// Why a defined name cannot be the start rule, or nothing if it can.
std::string start_objection(const Draft& draft, std::string_view name) {
  const Meaning meaning = draft.meaning(name);
  if (meaning.set == kNone && draft.model.rules[meaning.rule].kind != Rule::Kind::layout) return "";
  return fmt::format("{} is {}, but the start rule must be a syntax rule or a token", backquoted(name),
                     draft.describe(meaning));
}

[[noreturn]] void refuse_grammar(const Draft& draft, std::string message) {
  draft.findings.stop_if_failed();
  throw GrammarError(
      {Diagnostic{Severity::error, draft.declared.files[0]->path(), {}, 0, 0, std::move(message), ""}});
}

std::uint32_t own_start(Draft& draft) {
  if (const std::optional<Name>& name = draft.declared.start) {
    const Meaning meaning = draft.look_up(name->text, name->place);
    if (meaning.rule == kNone && meaning.set == kNone) return kNone;
    if (std::string objection = start_objection(draft, name->text); !objection.empty()) {
      draft.findings.error(name->place, std::move(objection));
    }
    return meaning.rule;
  }
  for (const RuleDecl& rule : draft.declared.rules) {
    if (rule.kind == RuleDecl::Kind::syntax && rule.name.place.file == 0)
      return draft.meaning(rule.name.text).rule;
  }
  return kNone;
}

void refuse_missing_start(Draft& draft) {
  const bool imports_rules =
      std::ranges::find(draft.model.rules, Rule::Kind::syntax, &Rule::kind) != draft.model.rules.end();
  draft.findings.stop_if_failed();
  draft.findings.error(
      {}, imports_rules ? "this file has no syntax rule to start from, and the `start` of an imported "
                          "file is ignored; add `start Name;`"
                        : "the grammar has no syntax rule to start from; add one, as in `Start = \"x\";`");
}

}  // namespace

void choose_start(Draft& draft, const std::string& requested) {
  draft.own_start = own_start(draft);
  if (requested.empty()) {
    draft.model.start = draft.own_start;
    if (draft.own_start == kNone) refuse_missing_start(draft);
    return;
  }
  if (!draft.meanings.contains(requested)) {
    refuse_grammar(draft, fmt::format("the grammar has no rule {} to start from{}", backquoted(requested),
                                      did_you_mean(requested, draft.names())));
  }
  if (std::string objection = start_objection(draft, requested); !objection.empty()) {
    refuse_grammar(draft, std::move(objection));
  }
  draft.model.start = draft.meaning(requested).rule;
}

}  // namespace coppice::internal::checks
