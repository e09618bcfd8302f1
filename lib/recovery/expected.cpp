#include "recovery/expected.hpp"

#include <algorithm>

#include "glr/awaited.hpp"
#include "notation/names.hpp"
#include "recovery/nouns.hpp"

namespace coppice::internal {
namespace {

// Fewer tokens than this are clearer by themselves than under one name.
constexpr std::size_t kMinTokensForName = 4;
constexpr std::size_t kMaxListed = 12;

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

std::string describe_expected(const Lowered& grammar, const std::vector<const State*>& states) {
  const BitSet expected = awaited_tokens(states);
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
    if (2 * possible.members().size() > rule.first.members().size())
      name(with_article(noun_for(rule.name)), possible);
  }
  name("an operator", operator_tokens(grammar, states).common(expected));
  for (const std::uint32_t token : expected.members()) {
    const Token& described = grammar.tokens[token];
    const std::string word =
        described.literal || described.is_set ? described.display : with_article(noun_for(described.name));
    // A hidden token's name means nothing to a user.
    if (!described.literal && is_hidden_name(described.name) && expected.members().size() > kMinTokensForName)
      continue;
    if (token != kEndToken && !covered.contains(token) && std::ranges::find(words, word) == words.end())
      words.push_back(word);
  }
  if (expected.contains(kEndToken)) words.push_back(grammar.tokens[kEndToken].display);
  return join_with_or(std::move(words));
}

}  // namespace coppice::internal
