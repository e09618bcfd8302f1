#include "rewrite/comparison.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

using Form = Draft::Word::Form;
using Need = Draft::Phrase::Need;

class Comparer {
 public:
  Comparer(const Draft& draft, const Outline& parsed)
      : draft_(draft), parsed_(parsed), kinds_(parsed.kinds) {}

  Verdict run() {
    verdict_.has_other_words = !pair_words();
    if (verdict_.has_other_words) return std::move(verdict_);
    verdict_.parses = true;
    index_meant_phrases();
    find_enclosures();
    for (std::uint32_t phrase = 1; phrase < parsed_.phrases.size(); ++phrase) check(phrase);
    find_missing();
    for (const Draft::Run& run : draft_.runs) check_run(run);
    return std::move(verdict_);
  }

 private:
  bool pair_words() {
    std::uint32_t next = 0;
    meant_before_.push_back(0);
    for (std::uint32_t at = 0; at < draft_.words.size(); ++at) {
      const Draft::Word& word = draft_.words[at];
      verdict_.stopped_at = word.span.start;
      if (next == parsed_.size() || parsed_.words[next].span.start != word.span.start ||
          parsed_.words[next].follows_gap != word.follows_gap ||
          (parsed_.words[next].kind == kErrorType && !word.is_context))
        return false;
      first_leaves_.push_back(next);
      while ((word.form == Form::tokens || word.form == Form::spliced) && next + 1 < parsed_.size() &&
             parsed_.words[next].span.end < word.span.end)
        ++next;
      // A name must stay one leaf, but a prefix may make a string into a phrase.
      if (word.form == Form::spliced && next > first_leaves_.back() &&
          kinds_.is_named(parsed_.words[first_leaves_.back()].kind))
        return false;
      if (parsed_.words[next++].span.end != word.span.end) return false;
      draft_words_.resize(next, at);
      meant_before_.push_back(meant_before_.back() + (word.form == Form::spare ? 0 : 1));
    }
    first_leaves_.push_back(next);
    return next == parsed_.size() && parsed_.ends_in_gap == draft_.ends_in_gap;
  }

  [[nodiscard]] WordRange leaves_of(WordRange words) const {
    return {first_leaves_[words.first], first_leaves_[words.end]};
  }

  // By their first word, and then by their end.
  void index_meant_phrases() {
    starts_.assign(meant_before_.back() + 3, 0);
    for (const Draft::Phrase& phrase : draft_.phrases) {
      if (!phrase.words.empty()) ++starts_[phrase.words.first + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    order_.resize(starts_.back());
    for (std::uint32_t at = 0; at < draft_.phrases.size(); ++at) {
      if (!draft_.phrases[at].words.empty()) order_[starts_[draft_.phrases[at].words.first + 1]++] = at;
    }
    for (std::size_t first = 0; first + 1 < starts_.size(); ++first) {
      std::sort(order_.begin() + starts_[first], order_.begin() + starts_[first + 1],
                [&](std::uint32_t a, std::uint32_t b) { return end_of(a) < end_of(b); });
    }
    is_found_.resize(draft_.phrases.size());
    names_.resize(meant_before_.back() + 1);
    for (const WordRange name : draft_.names)
      std::fill(names_.begin() + name.first, names_.begin() + name.end, name);
  }

  [[nodiscard]] std::uint32_t end_of(std::uint32_t meant) const { return draft_.phrases[meant].words.end; }

  [[nodiscard]] std::span<const std::uint32_t> meant_at(WordRange words) const {
    if (words.empty()) return {};
    const std::span<const std::uint32_t> all(order_.data() + starts_[words.first],
                                             order_.data() + starts_[words.first + 1]);
    const auto end = [&](std::uint32_t meant) { return end_of(meant); };
    return {std::ranges::lower_bound(all, words.end, {}, end),
            std::ranges::upper_bound(all, words.end, {}, end)};
  }

  // The marks of a mend must make their own node, or one that the phrase inside is a namesake of, as a tuple
  // is with and without brackets. Brackets of a hidden rule make none.
  void find_enclosures() {
    is_enclosure_.resize(parsed_.phrases.size());
    for (const auto& [words, enclosure] : draft_.enclosed) {
      bool is_found = enclosure->kinds.empty();
      const WordRange leaves = leaves_of(words);
      for (std::uint32_t phrase = parsed_.phrase_of(leaves);
           phrase < parsed_.phrases.size() && parsed_.phrases[phrase].words == leaves; ++phrase) {
        const std::uint32_t kind = parsed_.phrases[phrase].kind;
        const auto is_namesake = [&](std::uint32_t meant) {
          const std::uint32_t own = draft_.phrases[meant].kind;
          return own != Draft::Phrase::kAnyKind && own != kind && !kinds_.is_leaf(own) &&
                 are_namesakes(kinds_, own, kind);
        };
        if (enclosure->kinds.contains(kind)) is_found = is_enclosure_[phrase] = true;
        is_found =
            is_found || std::ranges::any_of(meant_at({meant_before_[words.first], meant_before_[words.end]}),
                                            is_namesake);
      }
      if (!is_found) ++verdict_.faults;
    }
  }

  [[nodiscard]] bool can_be(const Draft::Phrase& meant, std::uint32_t phrase) const {
    const Outline::Phrase& own = parsed_.phrases[phrase];
    if (meant.field != Draft::Phrase::kAnyField && own.field != meant.field && !parsed_.is_forest)
      return false;
    if (meant.kind == Draft::Phrase::kAnyKind || meant.kind == own.kind || meant.may_change_kind) return true;
    if (meant.kind == kErrorType || own.kind == kErrorType) return false;
    if (kinds_.is_leaf(meant.kind) || kinds_.is_leaf(own.kind))
      return kinds_.is_leaf(meant.kind) && kinds_.is_leaf(own.kind);
    if (meant.is_bare_list && parsed_.is_bare_list(phrase)) return true;
    return are_namesakes(kinds_, meant.kind, own.kind) &&
           (!meant.is_list_item || kinds_.has_comma_list(parsed_.phrases[own.parent].kind));
  }

  void check(std::uint32_t phrase) {
    const WordRange leaves = parsed_.phrases[phrase].words;
    const WordRange words{draft_words_[leaves.first], draft_words_[leaves.end - 1] + 1};
    if (leaves_of(words) != leaves) return;  // nothing is known about the inside of a word
    const WordRange meant_words{meant_before_[words.first], meant_before_[words.end]};
    bool is_meant =
        is_enclosure_[phrase] || parsed_.is_wrapper(phrase) || is_terminated(phrase, words) ||
        (words.size() == 1 && (kinds_.is_leaf(parsed_.phrases[phrase].kind) || leaves.size() > 1)) ||
        (!meant_words.empty() && names_[meant_words.first].holds(meant_words));
    for (const std::uint32_t meant : meant_at(meant_words)) {
      if (is_enclosure_[phrase] || (is_meant && is_found_[meant]) || !can_be(draft_.phrases[meant], phrase))
        continue;
      is_found_[meant] = true;
      is_meant = is_meant || draft_.phrases[meant].kind != Draft::Phrase::kAnyKind ||
                 !parsed_.phrases[phrase].has_mark;
    }
    if (!is_meant && !meets_unknown_word(words)) ++verdict_.faults;
  }

  // One phrase, and a `;` that a mend has added.
  [[nodiscard]] bool is_terminated(std::uint32_t phrase, WordRange words) const {
    const WordRange leaves = parsed_.phrases[phrase].words;
    return draft_.words[words.end - 1].form == Form::spare &&
           (parsed_.words[leaves.end - 1].kind == kinds_.semicolon() ||
            is_blank(parsed_.text_of(leaves.end - 1))) &&
           parsed_.phrase_of({leaves.first, leaves.end - 1}) != kNone;
  }

  // Text that is no phrase by itself may take any shape, together with the holes in it.
  [[nodiscard]] bool meets_unknown_word(WordRange words) const {
    const auto is_unknown = [](const Draft::Word& word) {
      return word.form == Form::tokens && word.origin == kNone;
    };
    return draft_.has_unparsed_text &&
           std::any_of(draft_.words.begin() + words.first, draft_.words.begin() + words.end, is_unknown);
  }

  void find_missing() {
    std::set<std::uint32_t> choices;
    std::set<std::uint32_t> made;
    for (std::uint32_t at = 0; at < draft_.phrases.size(); ++at) {
      const Draft::Phrase& phrase = draft_.phrases[at];
      const bool is_found = is_found_[at] || phrase.words.empty();
      if (phrase.need == Need::required && !is_found) verdict_.missing.push_back(phrase);
      if (phrase.need == Need::one_of) choices.insert(phrase.choice);
      if (phrase.need == Need::one_of && is_found) made.insert(phrase.choice);
    }
    verdict_.faults += size32(verdict_.missing) + size32(choices) - size32(made);
  }

  void check_run(const Draft::Run& run) {
    std::optional<std::uint16_t> field;
    for (WordRange rest = leaves_of(run.words); !rest.empty();) {
      const std::uint32_t phrase = parsed_.first_phrase_in(rest);
      if (phrase != kNone && !field) field = parsed_.phrases[phrase].field;
      if (phrase != kNone && run.is_one_list && parsed_.phrases[phrase].field != field) ++verdict_.faults;
      if (phrase == kNone && !kinds_.is_separator(parsed_.words[rest.first].kind) &&
          draft_.words[draft_words_[rest.first]].form != Form::spare)
        ++verdict_.faults;
      rest.first = phrase == kNone ? rest.first + 1 : parsed_.phrases[phrase].words.end;
    }
  }

  const Draft& draft_;
  const Outline& parsed_;
  const Kinds& kinds_;
  Verdict verdict_;
  std::vector<std::uint32_t> first_leaves_;  // by word of the draft
  std::vector<std::uint32_t> meant_before_;  // by word of the draft: those that are not spare
  std::vector<std::uint32_t> draft_words_;   // by parsed word
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> order_;
  std::vector<bool> is_found_;
  std::vector<bool> is_enclosure_;
  std::vector<WordRange> names_;  // by meant word
};

}  // namespace

Verdict compare(const Draft& draft, const Outline& parsed) {
  return Comparer(draft, parsed).run();
}

}  // namespace coppice::internal
