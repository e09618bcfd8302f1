#include "search/pattern_grammar.hpp"

#include <set>
#include <stdexcept>
#include <tuple>

#include "grammar/lower.hpp"
#include "grammar/lowering/first_chars.hpp"
#include "notation/names.hpp"
#include "search/characters.hpp"
#include "search/holes.hpp"
#include "search/kinds.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

std::uint32_t add_token_rule(Lexicon& lexicon, std::uint32_t body) {
  const std::uint32_t call = append(lexicon.terms, Term{Term::Kind::call, size32(lexicon.rules)});
  return append(lexicon.rules, TokenRule{.body = body, .call = call});
}

// A hole is never meant for one of these.
BitSet tokens_that_end_lines(const Lowered& grammar) {
  const FirstChars first(grammar.lexicon);
  const auto is_line_break = [](std::uint32_t c) { return c == '\r' || c == '\n'; };
  BitSet tokens;
  for (std::uint32_t id = 0; id < grammar.tokens.size(); ++id) {
    const std::uint32_t rule = grammar.tokens[id].rule;
    if (rule != kNone && std::ranges::all_of(first.of_rule(rule).members(), is_line_break)) tokens.insert(id);
  }
  return tokens;
}

// Guards and exclusions go on calling the token's own rule, to which a hole is nothing.
std::uint32_t let_tokens_be_holes(Lowered& grammar) {
  Lexicon& lexicon = grammar.lexicon;
  const BitSet line_ends = tokens_that_end_lines(grammar);
  lexicon.range_pool.push_back({kFirstHoleChar, kLastHoleChar});
  const std::uint32_t hole = append(
      lexicon.terms, Term{Term::Kind::chars, append(lexicon.set_starts, size32(lexicon.range_pool)) - 1});
  for (std::uint32_t id = 0; id < grammar.tokens.size(); ++id) {
    Token& token = grammar.tokens[id];
    if (token.rule == kNone || line_ends.contains(id) || token.literal || token.is_set ||
        is_hidden_name(token.name))
      continue;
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

// These would rule out a reading for what a hole is not, though its phrase may be just that. A reading too
// many does no harm, since no tree has it.
void keep_all_readings(Lowered& grammar) {
  grammar.has_preferences = false;
  for (Production& production : grammar.productions) production.rank = 0;
  const std::uint32_t always = append(grammar.lexicon.terms, Term{Term::Kind::sequence});
  for (Guard& guard : grammar.guards) {
    if (guard.kind == Guard::Kind::text && grammar.lexicon.terms[guard.term].kind == Term::Kind::ahead)
      guard.term = always;
  }
}

// By nonterminal, the line breaks and hidden tokens that its phrases can end in.
std::vector<BitSet> unseen_last_terminals(const Lowered& grammar) {
  std::vector<BitSet> last(grammar.nonterminals.size());
  std::vector<std::vector<std::uint32_t>> users(last.size());
  for (const Production& production : grammar.productions) {
    if (production.length == 0 || production.excludes) continue;
    const Step& step = grammar.child(production, production.length - 1);
    if (step.kind == Step::Kind::nonterminal) {
      users[step.id].push_back(production.nonterminal);
    } else if (const Token& token = grammar.tokens[grammar.terminals[step.id].token];
               token.literal ? is_blank(token.name) : is_hidden_name(token.name)) {
      last[production.nonterminal].insert(step.id);
    }
  }
  propagate(last, users);
  return last;
}

// Those that can give a node or a named leaf, which is what a hole matches.
BitSet nonterminals_with_items(const Lowered& grammar) {
  std::vector<BitSet> gives(grammar.nonterminals.size());
  std::vector<std::vector<std::uint32_t>> users(gives.size());
  for (const Production& production : grammar.productions) {
    if (production.type != kNoNode) gives[production.nonterminal].insert(0);
    for (std::uint32_t i = 0; i < production.length; ++i) {
      const Step& step = grammar.child(production, i);
      if (step.kind == Step::Kind::nonterminal) {
        users[step.id].push_back(production.nonterminal);
      } else if (grammar.vocabulary.types[grammar.terminals[step.id].type].named) {
        gives[production.nonterminal].insert(0);
      }
    }
  }
  propagate(gives, users);
  BitSet found;
  for (std::uint32_t id = 0; id < gives.size(); ++id) {
    if (!gives[id].empty()) found.insert(id);
  }
  return found;
}

// One for each layout. Gives the first.
std::uint32_t add_hole_terminals(Lowered& grammar, std::uint32_t token, std::uint32_t type) {
  const std::uint32_t first = size32(grammar.terminals);
  for (std::uint32_t layout = 0; layout < grammar.layouts.size(); ++layout)
    grammar.terminals.push_back({token, layout, type, type});
  return first;
}

// Where a phrase ends in a line break, the pattern has that after the hole.
void let_rules_be_holes(Lowered& grammar, std::uint32_t token, std::uint32_t type) {
  const std::vector<BitSet> last = unseen_last_terminals(grammar);
  const BitSet with_items = nonterminals_with_items(grammar);
  const std::uint32_t first_terminal = add_hole_terminals(grammar, token, type);
  for (std::uint32_t id = 1; id < last.size(); ++id) {
    if (grammar.nonterminals[id].name.empty() || !with_items.contains(id)) continue;
    const Step hole{.kind = Step::Kind::terminal, .id = first_terminal + grammar.nonterminals[id].layout};
    grammar.add_production({.nonterminal = id}, {&hole, 1});
    for (const std::uint32_t terminal : last[id].members()) {
      grammar.add_production({.nonterminal = id},
                             std::array{hole, Step{.kind = Step::Kind::terminal, .id = terminal}});
    }
  }
}

void start_from_phrases(Lowered& grammar, std::uint32_t start, const std::string& rule,
                        std::uint32_t added_types) {
  for (std::uint32_t id = 1; id < start; ++id) {
    const Nonterminal& own = grammar.nonterminals[id];
    const Step phrase{.kind = Step::Kind::nonterminal, .id = id};
    // The inside of a string would take any mistyped pattern.
    const bool is_raw = own.layout == 0 && grammar.first_layout != 0;
    if (rule.empty() ? !is_raw && (!own.name.empty() || is_list(grammar, id)) : own.name == rule) {
      const std::uint32_t native_type = own.name.empty() ? added_types + kListNode : kNoNode;
      grammar.add_production(
          {.nonterminal = start,
           .type = own.layout == grammar.first_layout ? native_type : added_types + kGuestNode},
          {&phrase, 1});
    }
  }
  for (std::uint32_t id = 0; id < grammar.terminals.size(); ++id) {
    const Step leaf{.kind = Step::Kind::terminal, .id = id};
    const Token& own = grammar.tokens[grammar.terminals[id].token];
    const bool fits = rule.empty() ? !grammar.gives_up_layout(grammar.terminals[id]) : own.name == rule;
    if (!own.literal && !own.is_set && fits) grammar.add_production({.nonterminal = start}, {&leaf, 1});
  }
}

// A clause runs from a keyword of an alternative to a later phrase, token or closing bracket.
void start_from_clauses(Lowered& grammar, std::uint32_t start) {
  constexpr std::uint32_t kLongestClause = 12;
  std::set<std::vector<Step>> clauses;
  for (const Production& production : grammar.productions) {
    for (std::uint32_t first = 0; first < production.length && !production.excludes; ++first) {
      const Token* const keyword = literal_at(grammar, grammar.child(production, first));
      if (keyword == nullptr || !keyword->keyword) continue;
      std::vector<Step> clause;
      int depth = 0;
      for (std::uint32_t i = first; i < std::min(production.length, first + kLongestClause); ++i) {
        const Step& step = grammar.child(production, i);
        const Token* const literal = literal_at(grammar, step);
        const bool closes = literal != nullptr && is_closing_bracket(literal->name);
        depth += closes ? -1 : static_cast<int>(literal != nullptr && is_opening_bracket(literal->name));
        clause.push_back({.kind = step.kind, .id = step.id, .label_filter = step.label_filter});
        if (depth == 0 && (literal == nullptr || closes)) clauses.insert(clause);
      }
    }
  }
  for (const std::vector<Step>& clause : clauses) grammar.add_production({.nonterminal = start}, clause);
}

void let_contents_be_holes(Lowered& grammar, std::uint32_t token, std::uint32_t type) {
  const auto text_at = [&](const Step& step) {
    const Token* const literal = literal_at(grammar, step);
    return literal == nullptr ? std::string() : literal->name;
  };
  const std::uint32_t first_terminal = add_hole_terminals(grammar, token, type);
  std::set<std::tuple<std::uint32_t, std::uint32_t, std::vector<Step>>> known;
  for (const Production& production : std::vector(grammar.productions)) {
    std::vector<Step> steps;
    for (std::uint32_t at = production.first_step; grammar.steps[at].kind != Step::Kind::end; ++at) {
      steps.push_back(grammar.steps[at]);
      steps.back().production = steps.back().dead_ends = 0;
    }
    for (auto open = steps.begin(); open != steps.end() && !production.excludes; ++open) {
      if (!is_opening_bracket(text_at(*open))) continue;
      const auto close = std::find_if(open + 1, steps.end(), [&](const Step& step) {
        return is_opening_bracket(text_at(step)) || is_closing_bracket(text_at(step));
      });
      if (close == steps.end() || !is_closing_bracket(text_at(*close)) || close - open < 3) continue;
      std::vector<Step> shorter(steps.begin(), open + 1);
      shorter.push_back(
          {.kind = Step::Kind::terminal, .id = first_terminal + grammar.terminals[open->id].layout});
      shorter.insert(shorter.end(), close, steps.end());
      if (known.emplace(production.nonterminal, production.type, shorter).second)
        grammar.add_production(production, shorter);
    }
  }
}

Lowered with_holes(Lowered grammar, const std::string& rule, bool with_clauses) {
  const std::uint32_t added = size32(grammar.vocabulary.types);
  grammar.vocabulary.types.insert(grammar.vocabulary.types.end(),
                                  {{"Hole", true}, {"Contents", true}, {"Guest"}, {"List"}});
  keep_all_readings(grammar);
  const std::uint32_t token = let_tokens_be_holes(grammar);
  const std::uint32_t start = append(grammar.nonterminals, Nonterminal{});
  start_from_phrases(grammar, start, rule, added);
  if (grammar.nonterminals[start].productions.empty())
    throw std::invalid_argument("the grammar uses no rule " + backquoted(rule));
  if (with_clauses) {
    let_contents_be_holes(grammar, token, added + kContentsLeaf);
    start_from_clauses(grammar, start);
  }
  let_rules_be_holes(grammar, token, added + kHoleLeaf);
  grammar.steps[grammar.productions[kRootProduction].first_step] = {.kind = Step::Kind::nonterminal,
                                                                    .id = start};
  analyse(grammar);
  return grammar;
}

}  // namespace

Lowered phrase_grammar(const Lowered& grammar, const std::string& rule) {
  return with_holes(grammar, rule, false);
}

Lowered clause_grammar(const Lowered& grammar) {
  return with_holes(grammar, "", true);
}

}  // namespace coppice::internal
