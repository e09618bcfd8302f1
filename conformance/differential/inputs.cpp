#include "differential/inputs.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "reference/parser.hpp"
#include "text/utf8.hpp"

namespace coppice::differential {
namespace {

using reference::Item;
using reference::Rule;
using Characters = std::vector<std::string>;

constexpr std::size_t kMostShortTexts = 160;
constexpr std::size_t kDerivedTexts = 40;
constexpr std::size_t kLongestDerived = 9;
// Long texts let the engine go back and forth between its stacks, and long runs of one character fill a
// vector register. They are slow to parse with a very ambiguous grammar, so only other grammars get them.
constexpr std::size_t kLongTexts = 4;
constexpr std::size_t kLongestLong = 28;
constexpr std::size_t kLongRun = 36;
constexpr std::size_t kTrialRun = 5;
constexpr std::size_t kFewDerivations = 4;

class Deriver {
 public:
  Deriver(const Characters& alphabet, Dice& dice) : alphabet_(alphabet), dice_(dice) {}

  // Gives up, with the text so far, where the derivation grows too big.
  Characters derive(const reference::Grammar& grammar, std::size_t longest) {
    text_.clear();
    longest_ = longest;
    steps_left_ = 20 * longest;
    if (dice_.percent(15)) add_layout(grammar.layout);
    add(*grammar.start, grammar.layout);
    return text_;
  }

 private:
  void add(const Item& item, const Rule* layout) {
    if (steps_left_ == 0 || text_.size() >= longest_) return;
    --steps_left_;
    const std::size_t start = text_.size();
    switch (item.kind) {
      case Item::Kind::not_ahead:
      case Item::Kind::ahead:
        return;
      case Item::Kind::character:
        return add_character(item.chars);
      case Item::Kind::choice:
        if (!item.parts.empty()) add(*dice_.pick(item.parts), layout);
        return;
      case Item::Kind::rule:
        return add(*dice_.pick(item.rule->alternatives).body, layout);
      case Item::Kind::with_layout:
        return add(*item.parts.front(), item.rule);
      case Item::Kind::backref:
        text_.insert(text_.end(), capture_.begin(), capture_.end());
        return;
      case Item::Kind::until:
        while (dice_.percent(50)) text_.push_back(dice_.pick(alphabet_));
        break;
      default:
        break;
    }
    for (const Item* part : item.parts) add(*part, layout);
    if (item.kind == Item::Kind::capture)
      capture_.assign(text_.begin() + static_cast<long>(start), text_.end());
    while (item.kind == Item::Kind::leaf && dice_.percent(25)) add_layout(layout);
  }

  void add_layout(const Rule* layout) {
    if (layout != nullptr) add(*layout->item, nullptr);
  }

  void add_character(const internal::CharSet& chars) {
    Characters fitting;
    for (const std::string& character : alphabet_) {
      if (chars.contains(internal::decode_char(character.data()).code)) fitting.push_back(character);
    }
    if (!fitting.empty()) text_.push_back(dice_.pick(fitting));
  }

  const Characters& alphabet_;
  Dice& dice_;
  Characters text_;
  Characters capture_;
  std::size_t longest_ = 0;
  std::size_t steps_left_ = 0;
};

std::string concatenated(const Characters& characters) {
  std::string text;
  for (const std::string& character : characters) text += character;
  return text;
}

std::string with_run(Characters characters, std::size_t at, std::size_t length) {
  characters.insert(characters.begin() + static_cast<long>(at), length, std::string(characters[at]));
  return concatenated(characters);
}

bool has_few_derivations(const reference::Grammar& grammar, const std::string& text) {
  const reference::Verdict verdict = reference::parse(grammar, text, kFewDerivations);
  return verdict.accepted && verdict.trees;
}

void add_short_texts(const Characters& alphabet, std::set<std::string>& texts) {
  for (std::vector<std::string> level{""}; texts.size() + level.size() <= kMostShortTexts;) {
    texts.insert(level.begin(), level.end());
    for (const std::string& text : std::exchange(level, {})) {
      for (const std::string& character : alphabet) level.push_back(text + character);
    }
  }
}

void add_long_texts(const reference::Grammar& grammar, Deriver& deriver, Dice& dice,
                    std::set<std::string>& texts) {
  for (std::size_t tries = 0, added = 0; tries < 2 * kDerivedTexts && added < kLongTexts; ++tries) {
    const Characters characters = deriver.derive(grammar, kLongestLong);
    if (characters.size() <= kLongestDerived || characters.size() >= kLongestLong) continue;
    texts.insert(concatenated(characters));
    ++added;
  }
  for (std::size_t tries = 0; tries < kLongTexts; ++tries) {
    const Characters characters = deriver.derive(grammar, kLongestDerived);
    if (characters.empty()) continue;
    const std::size_t at = dice.below(characters.size());
    if (!has_few_derivations(grammar, with_run(characters, at, kTrialRun))) continue;
    texts.insert(with_run(characters, at, kLongRun));
    return;
  }
}

}  // namespace

std::vector<std::string> draw_inputs(const reference::Grammar& grammar, const Characters& alphabet,
                                     Dice& dice) {
  std::set<std::string> texts;
  add_short_texts(alphabet, texts);
  Deriver deriver(alphabet, dice);
  for (std::size_t count = 0; count < kDerivedTexts; ++count) {
    texts.insert(concatenated(deriver.derive(grammar, kLongestDerived)));
  }
  const auto sorted = [&] {
    std::vector<std::string> result(texts.begin(), texts.end());
    std::ranges::stable_sort(result, {}, &std::string::size);
    return result;
  };
  const std::vector<std::string> so_far = sorted();
  const bool is_calm = std::all_of(so_far.end() - kLongTexts, so_far.end(), [&](const std::string& text) {
    return reference::parse(grammar, text, kFewDerivations).trees.has_value();
  });
  if (is_calm) add_long_texts(grammar, deriver, dice, texts);
  return sorted();
}

}  // namespace coppice::differential
