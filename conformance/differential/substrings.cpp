// The check intersects the grammar with an automaton, after Bar-Hillel, Perles and Shamir: it finds, for each
// rule, between which pairs of the automaton's states the rule can derive a text.
#include "differential/substrings.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <vector>

#include "engine/engine.hpp"
#include "notation/load.hpp"

namespace coppice::differential {
namespace {

constexpr std::string_view kLetters = "abc";
constexpr std::size_t kLongestFragment = 4;

// A capital is a rule, and `A` is the start.
using BareGrammar = std::multimap<char, std::string>;
using Stretches = std::set<std::pair<std::size_t, std::size_t>>;

BareGrammar draw_bare_grammar(Dice& dice) {
  const std::string rules = std::string("ABCD").substr(0, dice.between(1, 4));
  BareGrammar grammar;
  for (const char rule : rules) {
    for (std::size_t alternatives = dice.between(1, 3); alternatives > 0; --alternatives) {
      std::string symbols;
      for (std::size_t length = dice.below(5); length > 0; --length)
        symbols += dice.percent(60) ? dice.pick(kLetters) : dice.pick(rules);
      grammar.emplace(rule, symbols);
    }
  }
  return grammar;
}

std::string in_notation(const BareGrammar& grammar) {
  std::string text;
  for (const auto& [rule, symbols] : grammar) {
    text += fmt::format("{} = ()", rule);
    for (const char symbol : symbols)
      text += symbol >= 'a' ? fmt::format(" '{}'", symbol) : fmt::format(" {}", symbol);
    text += ";\n";
  }
  return text;
}

// The automaton reads `form`, in which a rule may stand too. With `open`, any letters may come around it.
bool derives(const BareGrammar& grammar, const std::string& form, bool open) {
  std::map<char, Stretches> known;
  for (std::size_t at = 0; at < form.size(); ++at) known[form[at]].emplace(at, at + 1);
  for (const char letter : open ? kLetters : "") known[letter].insert({{0, 0}, {form.size(), form.size()}});
  for (bool grew = true; std::exchange(grew, false);) {
    for (const auto& [rule, symbols] : grammar) {
      Stretches so_far;
      for (std::size_t at = 0; at <= form.size(); ++at) so_far.emplace(at, at);
      for (const char symbol : symbols) {
        for (const auto& [start, middle] : std::exchange(so_far, {})) {
          for (const auto& [from, end] : known[symbol]) {
            if (from == middle) so_far.emplace(start, end);
          }
        }
      }
      for (const auto& stretch : so_far) grew = known[rule].insert(stretch).second || grew;
    }
  }
  return known['A'].contains({0, form.size()});
}

}  // namespace

std::string check_substrings(Dice& dice, SubstringCounts& counts) {
  const BareGrammar grammar = draw_bare_grammar(dice);
  const std::string notation = in_notation(grammar);
  const internal::Engine engine(build_model(internal::load_grammar_text("bare.cop", notation, {}), ""), {});
  std::vector<std::string> texts{""};
  for (std::size_t next = 0; next < texts.size(); ++next) {
    const std::string text = texts[next];
    const bool expected = derives(grammar, text, true);
    const internal::FragmentOutcome outcome = engine.fragment(internal::Source("fragment", text), false, 2);
    if (expected == outcome.error.has_value())
      return fmt::format("{}\"{}\" is {}a substring", notation, text, expected ? "" : "not ");
    ++(expected ? counts.taken : counts.refused);
    for (std::string form : outcome.completions) {
      std::erase_if(form, [](char c) { return c == ' ' || c == '<' || c == '>'; });
      if (!derives(grammar, form, false))
        return fmt::format("{}\"{}\" is no completion of \"{}\"", notation, form, text);
    }
    for (const char letter : expected&& text.size() < kLongestFragment ? kLetters : "")
      texts.push_back(text + letter);
  }
  return "";
}

}  // namespace coppice::differential
