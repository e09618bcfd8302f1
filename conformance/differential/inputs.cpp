#include "differential/inputs.hpp"

#include <algorithm>
#include <set>

#include "text/utf8.hpp"

namespace coppice::differential {
namespace {

using reference::Item;
using reference::Rule;
using Characters = std::vector<std::string>;

constexpr std::size_t kMostShortTexts = 160;
constexpr std::size_t kDerivedTexts = 40;
constexpr std::size_t kLongestDerived = 10;
// One text in a few grammars has a run of one character that is longer than a vector register.
constexpr std::size_t kLongRun = 35;

class Deriver {
 public:
  Deriver(const Characters& alphabet, Dice& dice) : alphabet_(alphabet), dice_(dice) {}

  // Gives up, with the text so far, where the derivation grows too big.
  Characters derive(const reference::Grammar& grammar) {
    text_.clear();
    steps_left_ = 200;
    if (dice_.percent(15)) add_layout(grammar.layout);
    add(*grammar.start, grammar.layout);
    return text_;
  }

 private:
  void add(const Item& item, const Rule* layout) {
    if (steps_left_ == 0 || text_.size() >= kLongestDerived) return;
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
  std::size_t steps_left_ = 0;
};

}  // namespace

std::vector<std::string> draw_inputs(const reference::Grammar& grammar, const Characters& alphabet,
                                     Dice& dice) {
  std::vector<std::string> texts{""};
  for (std::size_t longest = 1; texts.size() + longest * alphabet.size() <= kMostShortTexts;
       longest *= alphabet.size()) {
    const std::size_t end = texts.size();
    for (std::size_t index = end - longest; index < end; ++index) {
      for (const std::string& character : alphabet) texts.push_back(texts[index] + character);
    }
  }

  std::set<std::string> seen(texts.begin(), texts.end());
  Deriver deriver(alphabet, dice);
  const bool with_long_run = dice.percent(25);
  for (std::size_t count = 0; count < kDerivedTexts; ++count) {
    Characters characters = deriver.derive(grammar);
    if (with_long_run && count == 0 && !characters.empty()) {
      const auto at = characters.begin() + static_cast<long>(dice.below(characters.size()));
      characters.insert(at, kLongRun, std::string(*at));
    }
    std::string text;
    for (const std::string& character : characters) text += character;
    if (seen.insert(text).second) texts.push_back(text);
  }
  std::ranges::stable_sort(texts, {}, &std::string::size);
  return texts;
}

}  // namespace coppice::differential
