#include "search/pattern_grammar.hpp"

#include <stdexcept>

#include "grammar/lower.hpp"
#include "notation/names.hpp"
#include "search/holes.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

std::uint32_t add_token_rule(Lexicon& lexicon, std::uint32_t body) {
  const std::uint32_t call = append(lexicon.terms, Term{Term::Kind::call, size32(lexicon.rules)});
  return append(lexicon.rules, TokenRule{.body = body, .call = call});
}

// Guards and exclusions go on calling the token's own rule, to which a hole is nothing.
std::uint32_t let_tokens_be_holes(Lowered& grammar) {
  Lexicon& lexicon = grammar.lexicon;
  lexicon.range_pool.push_back({kFirstHoleChar, kLastHoleChar});
  const std::uint32_t hole = append(
      lexicon.terms, Term{Term::Kind::chars, append(lexicon.set_starts, size32(lexicon.range_pool)) - 1});
  for (Token& token : grammar.tokens) {
    if (token.rule == kNone || token.literal || token.is_set || is_hidden_name(token.name)) continue;
    const Term either{Term::Kind::choice, 0, 0, size32(lexicon.operand_pool), 2};
    lexicon.operand_pool.insert(lexicon.operand_pool.end(), {lexicon.rules[token.rule].call, hole});
    token.rule = add_token_rule(lexicon, append(lexicon.terms, either));
  }
  return append(
      grammar.tokens,
      Token{.rule = add_token_rule(lexicon, hole), .name = "Hole", .display = "a hole", .next_chars = {}});
}

bool is_list(const Lowered& grammar, std::uint32_t id) {
  return grammar.nonterminals[id].name.empty() &&
         std::ranges::any_of(grammar.nonterminals[id].productions, [&](std::uint32_t production) {
           const Step& first = grammar.steps[grammar.productions[production].first_step];
           return first.kind == Step::Kind::nonterminal && first.id == id;
         });
}

}  // namespace

Lowered pattern_grammar(Lowered grammar, const std::string& rule) {
  const std::uint32_t token = let_tokens_be_holes(grammar);
  const std::uint32_t type = append(grammar.vocabulary.types, NodeType{"Hole", true});
  const std::uint32_t first_terminal = size32(grammar.terminals);
  for (std::uint32_t layout = 0; layout < grammar.layouts.size(); ++layout)
    grammar.terminals.push_back({token, layout, type, type});

  const std::uint32_t any = append(grammar.nonterminals, Nonterminal{});
  for (std::uint32_t id = 1; id < any; ++id) {
    const std::string name = grammar.nonterminals[id].name;
    const Step hole{.kind = Step::Kind::terminal, .id = first_terminal + grammar.nonterminals[id].layout};
    const Step phrase{.kind = Step::Kind::nonterminal, .id = id};
    if (!name.empty()) grammar.add_production({.nonterminal = id}, {&hole, 1});
    // The inside of a string would take any mistyped pattern.
    const bool is_raw = grammar.nonterminals[id].layout == 0 && grammar.first_layout != 0;
    if (rule.empty() ? !is_raw && (!name.empty() || is_list(grammar, id)) : name == rule)
      grammar.add_production({.nonterminal = any}, {&phrase, 1});
  }
  for (std::uint32_t id = 0; id < first_terminal; ++id) {
    const Step leaf{.kind = Step::Kind::terminal, .id = id};
    const Token& own = grammar.tokens[grammar.terminals[id].token];
    const bool fits = rule.empty() ? !grammar.gives_up_layout(grammar.terminals[id]) : own.name == rule;
    if (!own.literal && !own.is_set && fits) grammar.add_production({.nonterminal = any}, {&leaf, 1});
  }
  if (grammar.nonterminals[any].productions.empty())
    throw std::invalid_argument("the grammar uses no rule " + backquoted(rule));
  grammar.steps[grammar.productions[kRootProduction].first_step] = {.kind = Step::Kind::nonterminal,
                                                                    .id = any};
  analyse(grammar);
  return grammar;
}

}  // namespace coppice::internal
