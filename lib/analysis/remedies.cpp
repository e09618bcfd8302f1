#include "analysis/remedies.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/letters.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::analysis {
namespace {

std::string rule_of(const std::string& kind) {
  return kind.substr(0, kind.find('.'));
}

std::string label_of(const std::string& kind) {
  return kind.substr(kind.find('.') + 1);
}

// Whether the token can end in this set, again and again.
const Pattern* last_repeated_set(const Model& model, const Pattern& pattern, char32_t c, int calls_left) {
  if (pattern.kind == Pattern::Kind::repeat && pattern.children[0].kind == Pattern::Kind::set) {
    return pattern.children[0].chars.contains(c) ? pattern.children.data() : nullptr;
  }
  if (is_guard(pattern)) return nullptr;
  for (std::size_t i = pattern.children.size(); i-- > 0;) {
    if (const Pattern* const set = last_repeated_set(model, pattern.children[i], c, calls_left)) return set;
  }
  if (pattern.kind != Pattern::Kind::name || calls_left == 0) return nullptr;
  return last_repeated_set(model, model.rules[pattern.rule].alternatives[0].pattern, c, calls_left - 1);
}

// As most languages have it. Lower binds tighter.
std::size_t usual_level(const Phrase& phrase, std::string_view text) {
  constexpr std::array<std::string_view, 9> kLevels{" ^ ** ",     " * / % div mod ", " + - ",
                                                    " << >> ",    " < > <= >= ",     " == != <> ",
                                                    " & && and ", " | || or ",       " = := , "};
  if (phrase.children.size() < 2) return kLevels.size();
  if (phrase.children.back().is_leaf) return 0;
  if (phrase.children.front().is_leaf) return is_word_byte(text[phrase.start]) ? kLevels.size() + 2 : 1;
  const std::string spaced = " " + phrase.children[1].kind + " ";
  return 2 + static_cast<std::size_t>(std::ranges::find_if(kLevels,
                                                           [&](std::string_view level) {
                                                             return level.find(spaced) !=
                                                                    std::string_view::npos;
                                                           }) -
                                      kLevels.begin());
}

class Proposer {
 public:
  Proposer(const Readings& readings, std::string_view text, const Model& model)
      : readings_(readings), text_(text), model_(model) {}

  std::vector<Remedy> run() {
    for_leaves();
    for_ends(true);
    for_priorities();
    for_preferences();
    for_ends(false);
    return std::move(remedies_);
  }

 private:
  void add(Remedy remedy) {
    if (std::ranges::find(remedies_, remedy.declaration, &Remedy::declaration) == remedies_.end())
      remedies_.push_back(std::move(remedy));
  }

  [[nodiscard]] bool is_token(const Phrase& leaf) const {
    return std::ranges::any_of(model_.rules, [&](const Rule& rule) {
      return rule.kind == Rule::Kind::token && rule.name == leaf.kind;
    });
  }

  [[nodiscard]] bool is_keyword(const Phrase& leaf) const {
    return !is_token(leaf) && is_word_byte(leaf.kind.front()) && is_word_byte(leaf.kind.back());
  }
  [[nodiscard]] std::string name_of(const Phrase& leaf) const {
    return is_token(leaf) ? leaf.kind : literal_in_notation(leaf.kind);
  }

  // The first leaves that differ: one is shorter, or both are the same text.
  void for_leaves() {
    const std::vector<const Phrase*> first = readings_[0].leaves();
    const std::vector<const Phrase*> second = readings_[1].leaves();
    const auto [a, b] =
        std::ranges::mismatch(first, second, [](const Phrase* x, const Phrase* y) { return *x == *y; });
    if (a == first.end() || b == second.end() || (*a)->start != (*b)->start) return;
    if ((*a)->end != (*b)->end) {
      const auto [shorter, longer] =
          std::minmax(*a, *b, [](const Phrase* x, const Phrase* y) { return x->end < y->end; });
      const std::string_view next = text_.substr(shorter->end, decode_char(&text_[shorter->end]).length);
      if (is_keyword(*shorter) && is_token(*longer))
        add({longest_match(model_, "keywords", longer->kind, next)});
      add({longest_match(model_, name_of(*shorter), longer->kind, next)});
    }
    for (const auto& [general, special] : {std::pair(*a, *b), std::pair(*b, *a)}) {
      if (!is_token(*general) || general->end != special->end) continue;
      if (is_keyword(*special)) add({general->kind + " != keywords;"});
      add({fmt::format("{} != {};", general->kind, name_of(*special))});
    }
  }

  // A phrase that one reading ends before a leaf which the other takes into such a phrase, as before `else`.
  void for_ends(bool only_words) {
    for (std::size_t side = 0; side < 2; ++side) {
      const std::vector<const Phrase*> leaves = readings_[side].leaves();
      const std::vector<const Phrase*> others = readings_[1 - side].all();
      std::vector<const Phrase*> own = readings_[side].all();
      std::ranges::reverse(own);
      for (const Phrase* const phrase : own) {
        const auto next =
            std::ranges::find_if(leaves, [&](const Phrase* leaf) { return leaf->start >= phrase->end; });
        if (phrase->is_leaf || next == leaves.end() || phrase->start == phrase->end) continue;
        const bool stays = std::ranges::any_of(others, [&](const Phrase* other) {
          return other->kind == phrase->kind && other->end == phrase->end;
        });
        const bool goes_on = std::ranges::any_of(others, [&](const Phrase* other) {
          return other->start == phrase->start && !other->is_leaf &&
                 other->children.size() > phrase->children.size() &&
                 rule_of(other->kind) == rule_of(phrase->kind) && other->children[0].is_leaf;
        });
        if (stays || (only_words && !(goes_on && is_keyword(**next)))) continue;
        add({fmt::format("{} -/- {};", phrase->kind,
                         is_token(**next) ? "(" + (*next)->kind + ")" : name_of(**next)),
             {phrase->kind}});
      }
    }
  }

  void for_priorities() {
    std::array<const Phrase*, 2> tops{&readings_[0], &readings_[1]};
    if (tops[0]->is_leaf || tops[1]->is_leaf || rule_of(tops[0]->kind) != rule_of(tops[1]->kind)) return;
    if (usual_level(*tops[1], text_) < usual_level(*tops[0], text_)) std::swap(tops[0], tops[1]);
    const std::string a = label_of(tops[0]->kind);
    const std::string b = label_of(tops[1]->kind);
    const std::string level = a == b ? a : a + " " + b;
    std::vector<std::string> orders{a + " > " + b, "left(" + level + ")", b + " > " + a,
                                    "right(" + level + ")"};
    if (usual_level(*tops[0], text_) == usual_level(*tops[1], text_)) std::swap(orders[0], orders[1]);
    for (const std::string& order : orders)
      add({fmt::format("priority {}: {};", rule_of(tops[0]->kind), order), {tops[0]->kind, tops[1]->kind}});
  }

  void for_preferences() {
    if (readings_[0].kind == readings_[1].kind) return;
    for (const Phrase& top : readings_) {
      if (!top.is_leaf) add({"prefer " + top.kind + ";", {top.kind}});
    }
    for (const Phrase& top : readings_) {
      if (!top.is_leaf) add({"avoid " + top.kind + ";", {top.kind}});
    }
  }

  const Readings& readings_;
  std::string_view text_;
  const Model& model_;
  std::vector<Remedy> remedies_;
};

}  // namespace

std::vector<Remedy> propose_remedies(const Readings& readings, std::string_view text, const Model& model) {
  return Proposer(readings, text, model).run();
}

std::string longest_match(const Model& model, const std::string& subject, const std::string& longer,
                          std::string_view next) {
  constexpr int kMostCalls = 3;
  for (const Rule& rule : model.rules) {
    if (rule.kind != Rule::Kind::token || rule.name != longer) continue;
    for (const Alternative& alternative : rule.alternatives) {
      const Pattern* const set =
          last_repeated_set(model, alternative.pattern, decode_char(next.data()).code, kMostCalls);
      if (set != nullptr) return fmt::format("{} -/- {};", subject, set->text);
    }
  }
  return fmt::format("{} -/- {};", subject, literal_in_notation(next));
}

std::string literal_in_notation(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') literal += '\\';
    literal += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\x{:02X}", c) : std::string(1, c);
  }
  return literal + '"';
}

}  // namespace coppice::internal::analysis
