#include "glr/expected.hpp"

#include <algorithm>

#include "notation/names.hpp"

namespace coppice::internal {
namespace {

// Fewer tokens than this are clearer by themselves than under one name.
constexpr std::size_t kMinTokensForName = 4;
constexpr std::size_t kMaxListed = 12;

// The named rules that the states wait for, looking through helpers, hidden rules and guards.
std::vector<std::uint32_t> awaited_rules(const Lowered& grammar, const std::vector<const State*>& states) {
  std::vector<std::uint32_t> steps;
  for (const State* state : states) steps.insert(steps.end(), state->kernel.begin(), state->kernel.end());
  std::vector<std::uint32_t> rules;
  BitSet seen;
  while (!steps.empty()) {
    const std::uint32_t at = steps.back();
    steps.pop_back();
    const Step& step = grammar.steps[at];
    if (step.kind == Step::Kind::guard) steps.push_back(at + 1);
    if (step.kind != Step::Kind::nonterminal || seen.contains(step.id)) continue;
    seen.insert(step.id);
    const Nonterminal& rule = grammar.nonterminals[step.id];
    if (!rule.name.empty() && !is_hidden_name(rule.name) && step.production != kRootProduction) {
      rules.push_back(step.id);
      continue;
    }
    for (const std::uint32_t production : rule.productions)
      steps.push_back(grammar.productions[production].first_step);
  }
  std::ranges::sort(rules, {}, [&](std::uint32_t id) {
    return std::pair(~grammar.nonterminals[id].first.members().size(), id);
  });
  return rules;
}

// The tokens that follow a first operand in an alternative with priorities.
BitSet operator_tokens(const Lowered& grammar, const std::vector<const State*>& states) {
  BitSet tokens;
  for (const State* state : states) {
    for (const std::uint32_t at : state->kernel) {
      const Production& production = grammar.productions[grammar.steps[at].production];
      if (at > production.first_step && grammar.steps[at - 1].on_left_edge)
        tokens.insert_all(grammar.rest(at).first);
    }
  }
  return tokens;
}

std::string join_with_or(std::vector<std::string> words) {
  if (words.size() > kMaxListed) {
    const std::size_t more = words.size() - (kMaxListed - 1);
    words.resize(kMaxListed - 1);
    words.push_back(std::to_string(more) + " more");
  }
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

}  // namespace

BitSet expected_tokens(const std::vector<const State*>& states) {
  BitSet tokens;
  for (const State* state : states) {
    for (const State::Shift& shift : state->shifts) tokens.insert(shift.token);
    if (!state->reductions.empty() && state->reductions[0].production == kRootProduction)
      tokens.insert(kEndToken);
  }
  return tokens;
}

std::string describe_expected(const Lowered& grammar, const std::vector<const State*>& states) {
  const BitSet expected = expected_tokens(states);
  std::vector<std::string> words;
  BitSet covered;
  const auto name = [&](const std::string& word, const BitSet& tokens) {
    if (tokens.members().size() - tokens.common(covered).members().size() < kMinTokensForName) return;
    covered.insert_all(tokens);
    words.push_back(word);
  };
  for (const std::uint32_t id : awaited_rules(grammar, states)) {
    const Nonterminal& rule = grammar.nonterminals[id];
    // Filters may keep a few of a rule's beginnings out of this place.
    const BitSet possible = rule.first.common(expected);
    if (2 * possible.members().size() > rule.first.members().size()) name(rule.name, possible);
  }
  name("an operator", operator_tokens(grammar, states).common(expected));
  for (const std::uint32_t token : expected.members()) {
    const std::string& word = grammar.tokens[token].display;
    if (token != kEndToken && !covered.contains(token) && std::ranges::find(words, word) == words.end())
      words.push_back(word);
  }
  if (expected.contains(kEndToken)) words.push_back(grammar.tokens[kEndToken].display);
  return join_with_or(std::move(words));
}

}  // namespace coppice::internal
