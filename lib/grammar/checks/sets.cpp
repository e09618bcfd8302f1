// Works out the characters of each named set. Declaring a set again adds to it.
#include <fmt/core.h>

#include "grammar/checks/dependencies.hpp"
#include "grammar/checks/passes.hpp"
#include "grammar/checks/resolve.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::checks {
namespace {

CharSet operand_chars(Draft& draft, const Pattern& operand) {
  if (operand.kind != Pattern::Kind::literal) return resolve_set(draft, operand).chars;
  const auto [code, length] = decode_char(operand.text.data());
  if (length != operand.text.size()) {
    draft.findings.error(operand.place,
                         "a set holds single characters; list them in brackets, or declare a `token`");
  }
  return operand.ignore_case ? CharSet::case_variants(code) : CharSet::of(code);
}

CharSet declared_chars(Draft& draft, const SetDecl& decl) {
  CharSet chars;
  for (const auto& [subtract, operand] : decl.terms) {
    draft.findings.count_growth(operand.place, chars.ranges().size() * sizeof(CharRange));
    chars = subtract ? chars - operand_chars(draft, operand) : chars | operand_chars(draft, operand);
  }
  return chars;
}

}  // namespace

void evaluate_sets(Draft& draft) {
  Dependencies uses(draft.sets.size());
  std::vector<std::vector<const SetDecl*>> decls(draft.sets.size());
  for (const SetDecl& decl : draft.declared.sets) {
    const std::uint32_t set = draft.meaning(decl.name.text).set;
    decls[set].push_back(&decl);
    for (const SetDecl::Term& term : decl.terms) {
      const std::uint32_t other =
          term.operand.kind == Pattern::Kind::name ? draft.meaning(term.operand.text).set : kNone;
      if (other != kNone) uses.add({set, other, term.operand.place, true});
    }
  }
  const auto name_of = [&](std::uint32_t set) { return draft.sets[set].name.text; };
  for (const Dependencies::Cycle& cycle : uses.forbidden_cycles()) {
    draft.findings.error(cycle.edge.place,
                         fmt::format("the set {} is defined by itself{}",
                                     backquoted(name_of(cycle.edge.from)), through(cycle, name_of)));
  }
  for (const std::vector<std::uint32_t>& component : uses.components()) {
    for (const std::uint32_t set : component) {
      for (const SetDecl* decl : decls[set])
        draft.sets[set].chars = draft.sets[set].chars | declared_chars(draft, *decl);
    }
  }
}

}  // namespace coppice::internal::checks
