// What is known about a guard before any text is seen: `!"else"` fails before the token `else`, and `&"("`
// before all others. The table then holds no way on that only such a guard would end, perhaps much later.
#include <algorithm>
#include <map>

#include "grammar/lowering/passes.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

bool holds_all(const Lexicon& lexicon, std::uint32_t set, const BitSet& chars) {
  return std::ranges::all_of(chars.members(), [&](std::uint32_t c) {
    if (c != FirstChars::kBeyondAscii) return lexicon.contains(set, c);
    return std::ranges::any_of(lexicon.ranges(set),
                               [c](CharRange r) { return r.first <= c && r.last == kMaxCodePoint; });
  });
}

// Whether the term surely matches wherever the token rule does.
bool begins_token(const Lexicon& lexicon, const FirstChars& first, std::uint32_t id, std::uint32_t rule) {
  const Term& term = lexicon.terms[id];
  if (term.kind == Term::Kind::chars) return holds_all(lexicon, term.value, first.of_rule(rule));
  if (term.kind == Term::Kind::call) return term.value == rule;
  return term.kind == Term::Kind::choice &&
         std::ranges::any_of(lexicon.operands(term), [&](std::uint32_t option) {
           return begins_token(lexicon, first, option, rule);
         });
}

bool fails_before(const Lowered& grammar, const FirstChars& first, const Term& guard, std::uint32_t token) {
  if (guard.kind != Term::Kind::ahead && guard.kind != Term::Kind::not_ahead) return false;
  const std::uint32_t pattern = grammar.lexicon.operand(guard);
  const std::uint32_t rule = grammar.tokens[token].rule;
  if (guard.kind == Term::Kind::not_ahead)
    return token != kEndToken && begins_token(grammar.lexicon, first, pattern, rule);
  return !first.is_nullable(pattern) &&
         (token == kEndToken || first.of_term(pattern).common(first.of_rule(rule)).empty());
}

}  // namespace

void find_refused_tokens(Lowered& grammar, const FirstChars& first) {
  grammar.refused_tokens.clear();
  for (const Guard& guard : grammar.guards) {
    BitSet& refused = grammar.refused_tokens.emplace_back();
    for (std::uint32_t token = 0; guard.kind == Guard::Kind::text && token < grammar.tokens.size(); ++token) {
      if (fails_before(grammar, first, grammar.lexicon.terms[guard.term], token)) refused.insert(token);
    }
  }
}

void find_dead_ends(Lowered& grammar) {
  std::vector<BitSet> last_guards(grammar.nonterminals.size());
  for (std::uint32_t id = 0; id < last_guards.size(); ++id) {
    for (const std::uint32_t production : grammar.nonterminals[id].productions) {
      for (const Step& guard : grammar.last_guards(grammar.productions[production]))
        last_guards[id].insert(guard.id);
    }
  }
  grammar.dead_ends.resize(1);
  std::map<BitSet, std::uint32_t> numbers{{BitSet(), 0}};
  for (const std::uint32_t at : grammar.child_steps) {
    Step& step = grammar.steps[at];
    step.dead_ends = 0;
    if (step.kind != Step::Kind::nonterminal || last_guards[step.id].empty()) continue;
    const Rest rest = grammar.rest(at + 1);
    BitSet failing;
    for (const std::uint32_t guard : last_guards[step.id].members()) {
      if (!rest.nullable && rest.first.without(grammar.refused_tokens[guard]).empty()) failing.insert(guard);
    }
    const auto [found, added] = numbers.try_emplace(failing, size32(numbers));
    if (added) grammar.dead_ends.push_back(failing);
    step.dead_ends = found->second;
  }
}

}  // namespace coppice::internal
