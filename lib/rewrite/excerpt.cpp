#include "rewrite/excerpt.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

constexpr std::uint32_t kShortestCutPhrase = 16;  // words

class Cutter {
 public:
  Cutter(const Decisions& decisions, WordRange focus)
      : decisions_(decisions), outline_(decisions.outline), focus_(focus) {}

  std::vector<WordRange> run() {
    for (pending_.assign(1, 0); !pending_.empty();) {
      const std::uint32_t phrase = pending_.back();
      pending_.pop_back();
      const WordRange words = outline_.phrases[phrase].words;
      if (words.size() >= kShortestCutPhrase && !focus_.holds(words))
        operator_of(phrase) == kNone ? cut_lists_of(phrase) : cut_chain(phrase);
    }
    std::ranges::sort(cuts_);
    return std::move(cuts_);
  }

 private:
  // The word between its two children, if it has no more. Else kNone.
  [[nodiscard]] std::uint32_t operator_of(std::uint32_t phrase) const {
    const WordRange words = outline_.phrases[phrase].words;
    if (phrase == 0 || phrase + 1 == outline_.phrases.size() ||
        outline_.phrases[phrase + 1].words.first != words.first)
      return kNone;
    const std::uint32_t word = outline_.phrases[phrase + 1].words.end;
    return outline_.phrase_of({word + 1, words.end}) != kNone &&
                   !outline_.kinds.is_named(outline_.words[word].kind)
               ? word
               : kNone;
  }

  // The operands of `a + b + c` are a list too.
  void cut_chain(std::uint32_t top) {
    const std::uint32_t sign = outline_.words[operator_of(top)].kind;
    for (std::vector<std::uint32_t> open{top}; !open.empty();) {
      const std::uint32_t phrase = open.back();
      open.pop_back();
      const std::uint32_t word =
          outline_.phrases[phrase].kind == outline_.phrases[top].kind ? operator_of(phrase) : kNone;
      if (word == kNone || outline_.words[word].kind != sign ||
          focus_.holds(outline_.phrases[phrase].words)) {
        items_.push_back(phrase);
      } else {
        open.insert(open.end(), {outline_.words[word + 1].first_phrase, phrase + 1});
      }
    }
    cut_list();
  }

  // A list is children with one field, and at most a separator between two.
  void cut_lists_of(std::uint32_t parent) {
    const WordRange words = outline_.phrases[parent].words;
    for (std::uint32_t word = words.first; word < words.end;) {
      const std::uint32_t child = word == words.first ? parent + 1 : outline_.words[word].first_phrase;
      if (child == outline_.phrases.size() || outline_.phrases[child].words.first != word) {
        if (!outline_.kinds.is_comma_or_semicolon(outline_.words[word++].kind)) cut_list();
        continue;
      }
      if (!items_.empty() && outline_.phrases[items_.back()].field != outline_.phrases[child].field)
        cut_list();
      items_.push_back(child);
      word = outline_.phrases[child].words.end;
    }
    cut_list();
  }

  [[nodiscard]] WordRange words_of(std::size_t item) const { return outline_.phrases[items_[item]].words; }

  [[nodiscard]] bool is_in_focus(std::size_t item) const {
    return words_of(item).first < focus_.end && focus_.first < words_of(item).end;
  }

  void cut_list() {
    std::vector<std::size_t> left;  // after the deletions so far
    for (std::size_t item = 0; item < items_.size(); ++item) {
      const std::uint32_t from = decisions_.deleted_from(words_of(item).first);
      if (from == kNone || decisions_.deleted_from(words_of(item).end - 1) != from || is_in_focus(item) ||
          item + 1 == items_.size())
        left.push_back(item);
    }
    std::size_t next = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
      if (i > 0 && i + 1 < left.size() && !is_in_focus(left[i - 1]) && !is_in_focus(left[i]) &&
          !is_in_focus(left[i + 1]))
        continue;
      // What began a line must go on doing so.
      const std::uint32_t end = words_of(left[i]).first;
      while (outline_.starts_line(end) && !outline_.starts_line(words_of(next).first)) ++next;
      if (next < left[i]) cuts_.push_back({words_of(next).first, end});
      pending_.push_back(items_[left[i]]);
      next = left[i] + 1;
    }
    items_.clear();
  }

  const Decisions& decisions_;
  const Outline& outline_;
  WordRange focus_;
  std::vector<std::uint32_t> pending_;
  std::vector<std::uint32_t> items_;
  std::vector<WordRange> cuts_;
};

}  // namespace

std::vector<WordRange> cuts_around(const Decisions& decisions, WordRange focus) {
  return Cutter(decisions, focus).run();
}

}  // namespace coppice::internal
