#include "substring/suggestions.hpp"

#include <algorithm>
#include <boost/container/flat_set.hpp>

#include "glr/awaited.hpp"
#include "glr/lexemes.hpp"
#include "notation/names.hpp"
#include "text/source.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

constexpr int kMaxMistakesPassed = 100;

class Suggester {
 public:
  Suggester(SubstringParser& parser, const Lowered& original) : parser_(parser), original_(original) {}

  // In the order of the grammar: literals, then tokens and rules.
  std::vector<Suggestion> after(std::string_view text) {
    const Source source("", text);
    if (!reaches_end(source.text()) || ends_in_comment(text)) return {};
    const Lowered& grammar = parser_.work().grammar;
    std::vector<Suggestion> found;
    boost::container::flat_set<const State*> states;
    for (std::uint32_t id = 1; id < grammar.tokens.size(); ++id) {
      const std::vector<const State*> taking = parser_.states_before(id);
      states.insert(taking.begin(), taking.end());
      const Token& token = grammar.tokens[id];
      if (!taking.empty() && (token.literal || token.is_set || !is_hidden_name(token.name)))
        add(found, {token.name, token.literal, size32(text)});
    }
    for (const std::uint32_t rule : awaited_rules(grammar, {states.begin(), states.end()}))
      add(found, {grammar.nonterminals[rule].name, false, size32(text)});
    std::stable_partition(found.begin(), found.end(), [](const Suggestion& it) { return it.literal; });
    return found;
  }

  // Whether the literal is one whose letters may be in either case, or else begins with just this text.
  bool finishes(const Suggestion& literal, std::string_view word) {
    if (!literal.literal || literal.text.size() <= word.size()) return false;
    const Source whole("", std::string(word) + literal.text.substr(word.size()));
    if (whole.text() == literal.text) return true;
    if (is_continuation_byte(literal.text[word.size()])) return false;
    Recognizer recognizer(original_.lexicon, parser_.work().budget);
    recognizer.set_text(whole.text());
    return std::ranges::any_of(original_.tokens, [&](const Token& token) {
      return token.literal && token.name == literal.text &&
             !recognizer.ends(original_.lexicon.rules[token.rule].body, 0).empty();
    });
  }

 private:
  static void add(std::vector<Suggestion>& found, Suggestion next) {
    const auto is_same = [&](const Suggestion& other) {
      return other.literal == next.literal && other.text == next.text;
    };
    if (std::ranges::none_of(found, is_same)) found.push_back(std::move(next));
  }

  bool reaches_end(std::string_view text) {
    std::uint32_t start = 0;
    for (int mistakes = 0; mistakes < kMaxMistakesPassed; ++mistakes) {
      const std::uint32_t failure = parser_.check_beginning(text, start);
      if (failure == kNone) return true;
      if (failure == text.size() || is_cut_by_the_end(text, failure)) return false;
      start = lexeme_end(parser_.work(), failure);
    }
    return false;
  }

  // Whether a token that could come at the failure, or a comment, is still open at the end.
  bool is_cut_by_the_end(std::string_view text, std::uint32_t failure) {
    Recognizer recognizer(original_.lexicon, parser_.work().budget);
    recognizer.set_text(text);
    std::vector<std::uint32_t> rules = original_.layouts;
    for (const std::uint32_t token : awaited_tokens(parser_.last_states()).members())
      rules.push_back(original_.tokens[token].rule);
    return std::ranges::any_of(rules, [&](std::uint32_t rule) {
      return rule != kNone && recognizer.ends(original_.lexicon.rules[rule].body, failure).empty() &&
             recognizer.reach() == text.size();
    });
  }

  // Whether the layout after the last leaf would take in a letter too.
  bool ends_in_comment(std::string_view text) {
    const Source longer("", std::string(text) + "a");
    Recognizer recognizer(original_.lexicon, parser_.work().budget);
    recognizer.set_text(longer.text());
    const ForestNode& leaf = parser_.forest().nodes[parser_.shifted().front().arrival.node];
    const bool is_first = leaf.start == kOutside;
    const std::uint32_t rule =
        original_.layouts[is_first ? original_.first_layout : original_.vocabulary.types[leaf.first].layout];
    return rule != kNone && recognizer.skip_pieces(original_.lexicon.rules[rule].call,
                                                   is_first ? 0 : leaf.text_end) > text.size();
  }

  SubstringParser& parser_;
  const Lowered& original_;
};

}  // namespace

std::vector<Suggestion> list_suggestions(SubstringParser& parser, const Lowered& original,
                                         std::string_view text) {
  Suggester suggester(parser, original);
  const std::size_t start = word_start(text, size32(text));
  if (start == text.size()) return suggester.after(text);
  std::vector<Suggestion> finishing = suggester.after(text.substr(0, start));
  std::erase_if(finishing,
                [&](const Suggestion& next) { return !suggester.finishes(next, text.substr(start)); });
  return finishing.empty() ? suggester.after(text) : finishing;
}

}  // namespace coppice::internal
