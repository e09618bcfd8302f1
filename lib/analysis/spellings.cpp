#include "analysis/spellings.hpp"

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <map>
#include <set>

#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::analysis {
namespace {

constexpr std::size_t kDraws = 400;
constexpr std::size_t kMaxSpellings = 80;
constexpr std::size_t kMaxGaps = 6;
constexpr std::size_t kMaxDrawSteps = 500;

// Draws texts from a pattern with no regard to its guards and exclusions, and keeps those that match.
class Speller {
 public:
  Speller(const Lexicon& lexicon, TokenLogic& logic) : lexicon_(lexicon), logic_(logic) {}

  std::vector<std::string> spell(std::uint32_t rule, std::size_t draws, std::size_t most) {
    std::map<std::pair<std::size_t, std::string>, std::vector<Choice>> drawn;
    for (std::size_t i = 0; i < draws; ++i) {
      text_.clear();
      choices_.clear();
      steps_ = 0;
      plain_ = i == 0;
      draw(lexicon_.rules[rule].body);
      if (steps_ <= kMaxDrawSteps && !text_.empty()) drawn.try_emplace({text_.size(), text_}, choices_);
    }
    std::vector<std::string> kept;
    if (const auto& shortest = logic_.whole_match(rule); !shortest.text.empty())
      kept.push_back(shortest.text);
    std::set<Choice> shown;
    for (const auto& [key, choices] : drawn) {
      const std::string& text = key.second;
      const bool shows_more = kept.empty() || std::ranges::any_of(choices, [&](Choice choice) {
                                return !shown.contains(choice);
                              });
      if (kept.size() == most || !shows_more || !matches(rule, text)) continue;
      shown.insert(choices.begin(), choices.end());
      if (kept.empty() || text != kept[0]) kept.push_back(text);
    }
    return kept;
  }

  // The text alone, or else before some letter, as for `"a" &"b"`.
  bool matches(std::uint32_t rule, const std::string& text) {
    const auto before = [&](const std::string& next) {
      logic_.set_text(text + next);
      return std::ranges::binary_search(logic_.ends(lexicon_.rules[rule].call, 0), size32(text));
    };
    return before("") || std::ranges::any_of(logic_.letters(), [&](char32_t letter) {
             std::string next;
             append_char(next, letter);
             return before(next);
           });
  }

 private:
  using Choice = std::pair<std::uint32_t, std::uint32_t>;  // a term, and what was taken there

  std::uint32_t choose(std::uint32_t term, std::size_t options, std::size_t odds_of_first) {
    const std::uint32_t taken = plain_ || chance_.one_in(odds_of_first) ? 0 : chance_.below(options);
    choices_.emplace_back(term, taken);
    return taken;
  }

  void draw_char(std::uint32_t term, std::uint32_t set) {
    const auto [entry, is_new] = letters_.try_emplace(set);
    for (std::size_t i = 0; is_new && i < logic_.letters().size(); ++i) {
      if (lexicon_.contains(set, logic_.letters()[i])) entry->second.push_back(logic_.letters()[i]);
    }
    if (entry->second.empty()) return;
    const bool is_first = text_.empty();
    append_char(text_, entry->second[choose(term, entry->second.size(), 3)]);
    // Further in, each letter of a wide set would only crowd out the other choices.
    if (!is_first && choices_.back().second > 2) choices_.pop_back();
  }

  void draw(std::uint32_t id) {
    if (++steps_ > kMaxDrawSteps) return;
    const Term& term = lexicon_.terms[id];
    const std::span<const std::uint32_t> operands = lexicon_.operands(term);
    switch (term.kind) {
      case Term::Kind::chars:
        return draw_char(id, term.value);
      case Term::Kind::choice:
        return operands.empty() ? void() : draw(operands[choose(id, operands.size(), 20)]);
      case Term::Kind::repeat: {
        const std::uint32_t rounds = term.value + choose(id, std::min(term.max - term.value, 2U) + 1, 3);
        for (std::uint32_t i = 0; i < rounds && steps_ <= kMaxDrawSteps; ++i) draw(operands[0]);
        return;
      }
      case Term::Kind::call:
        return draw(lexicon_.rules[term.value].body);
      case Term::Kind::capture: {
        const std::size_t start = text_.size();
        draw(operands[0]);
        captured_[term.value] = text_.substr(start);
        return;
      }
      case Term::Kind::backref:
        text_ += captured_[term.value].substr(0, kMaxDrawSteps);
        return;
      case Term::Kind::sequence:
      case Term::Kind::until:
        for (const std::uint32_t operand : operands) draw(operand);
        return;
      default:
        return;
    }
  }

  const Lexicon& lexicon_;
  TokenLogic& logic_;
  Chance chance_;
  std::map<std::uint32_t, std::vector<char32_t>> letters_;  // by set
  boost::container::flat_map<std::uint32_t, std::string> captured_;
  std::string text_;
  std::vector<Choice> choices_;
  std::size_t steps_ = 0;
  bool plain_ = false;
};

void add_conflicting_texts(Spellings& spellings, TokenLogic& logic, const std::vector<Conflict>& conflicts) {
  std::set<const TokenLogic::Answer*> seen;
  for (const Conflict& conflict : conflicts) {
    if (!seen.insert(conflict.answer).second) continue;
    const std::string& text = conflict.answer->text;
    logic.set_text(text);
    for (const std::uint32_t token : {conflict.first.token, conflict.second.token}) {
      std::vector<std::string>& known = spellings.tokens[token];
      for (const std::uint32_t end : logic.token_ends(token, 0)) {
        if (end > 0 && std::ranges::find(known, text.substr(0, end)) == known.end())
          known.insert(known.begin() + (known.empty() ? 0 : 1), text.substr(0, end));
      }
    }
  }
}

}  // namespace

Spellings choose_spellings(const Lowered& grammar, TokenLogic& logic,
                           const std::vector<Conflict>& conflicts) {
  Speller speller(grammar.lexicon, logic);
  Spellings spellings;
  for (const Token& token : grammar.tokens) {
    spellings.tokens.push_back(token.rule == kNone ? std::vector<std::string>()
                               : token.literal     ? speller.spell(token.rule, 1, 1)
                                                   : speller.spell(token.rule, kDraws, kMaxSpellings));
  }
  add_conflicting_texts(spellings, logic, conflicts);
  for (const std::uint32_t rule : grammar.layouts) {
    std::vector<std::string> gaps;
    if (rule != kNone) gaps = speller.spell(rule, kDraws, kMaxGaps);
    // A comment that runs to the end of its line would swallow what it is to separate.
    const bool separates = !gaps.empty() && [&] {
      logic.set_text(gaps[0] + "a");
      return logic.ends(grammar.lexicon.rules[rule].call, 0) == std::vector{size32(gaps[0])};
    }();
    if (!separates) gaps.insert(gaps.begin(), "");
    gaps.insert(gaps.begin() + kNoGap, "");
    spellings.gaps.push_back(std::move(gaps));
  }
  return spellings;
}

}  // namespace coppice::internal::analysis
