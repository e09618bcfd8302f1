#include "substring/catch_alls.hpp"

#include <algorithm>

#include "automata/recognizer.hpp"
#include "notation/names.hpp"
#include "support/index.hpp"
#include "text/source.hpp"

namespace coppice::internal {
namespace {

// Those that match the text of half the grammar's punctuation or more.
BitSet catch_all_tokens(const Lowered& grammar) {
  constexpr std::size_t kFewestMarks = 3;
  constexpr std::size_t kMostMarksTried = 64;
  Budget budget;
  Recognizer recognizer(grammar.lexicon, budget);
  std::vector<std::size_t> matches(grammar.tokens.size());
  std::size_t marks = 0;
  for (const Token& mark : grammar.tokens) {
    if (!mark.literal || mark.keyword || mark.name.size() != 1 || marks == kMostMarksTried) continue;
    ++marks;
    const Source text("", mark.name);
    recognizer.set_text(text.text());
    for (std::uint32_t id = 1; id < matches.size(); ++id) {
      const Token& token = grammar.tokens[id];
      if (!token.literal && !recognizer.ends(grammar.lexicon.rules[token.rule].body, 0).empty())
        ++matches[id];
    }
  }
  BitSet tokens;
  for (std::uint32_t id = 1; id < matches.size(); ++id) {
    if (matches[id] >= kFewestMarks && 2 * matches[id] >= marks) tokens.insert(id);
  }
  return tokens;
}

bool is_hidden(const Nonterminal& rule) {
  return rule.name.empty() || is_hidden_name(rule.name);
}

}  // namespace

BitSet catch_all_productions(const Lowered& grammar) {
  const BitSet tokens = catch_all_tokens(grammar);
  BitSet productions;
  std::vector<std::uint32_t> pending;
  const auto add = [&](std::uint32_t production) {
    if (!productions.contains(production)) pending.push_back(production);
    productions.insert(production);
  };
  std::vector<std::vector<std::uint32_t>> users(grammar.nonterminals.size());
  BitSet repeated;  // tokens that can begin a round of a list
  for (const std::uint32_t at : grammar.child_steps) {
    const Step& step = grammar.steps[at];
    if (step.kind != Step::Kind::nonterminal) continue;
    users[step.id].push_back(step.production);
    const bool is_list = grammar.productions[step.production].nonterminal == step.id &&
                         grammar.productions[step.production].length == 2;
    if (is_list && grammar.children_before(at) == 0)
      repeated.insert_all(grammar.rest(at + 1).first.common(grammar.nonterminals[step.id].first));
  }
  for (const std::uint32_t at : grammar.child_steps) {
    const Step& step = grammar.steps[at];
    const std::uint32_t token = step.kind == Step::Kind::terminal ? grammar.terminals[step.id].token : kNone;
    if (tokens.contains(token) && repeated.contains(token)) add(step.production);
  }
  while (!pending.empty()) {
    const std::uint32_t rule = grammar.productions[pending.back()].nonterminal;
    pending.pop_back();
    if (!is_hidden(grammar.nonterminals[rule])) continue;
    for (const std::uint32_t user : std::exchange(users[rule], {})) add(user);
  }
  return productions;
}

}  // namespace coppice::internal
