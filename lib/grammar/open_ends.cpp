#include "grammar/open_ends.hpp"

#include <algorithm>
#include <array>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

// Each term and rule gets a copy in each of these senses.
enum Sense : std::uint32_t {
  kPossible,   // it matches within the text, for some text around it
  kCertain,    // it does so for every text around it
  kCutShort,   // it is possible, or the text ends within it
  kRemainder,  // it is cut short, and may have begun before the text
  kSenses,
};

class Opener {
  using enum Term::Kind;

 public:
  Opener(const Lexicon& original, Lexicon& lexicon) : original_(original), lexicon_(lexicon) {
    lexicon_.range_pool.push_back({0, kMaxCodePoint});
    const std::uint32_t all = append(lexicon_.set_starts, size32(lexicon_.range_pool)) - 1;
    const std::uint32_t any = add(chars, {}, all);
    empty_ = add(sequence, {});
    at_end_ = add(not_ahead, {any});
    before_end_ = add(ahead, {any});
    after_start_ = add(not_ahead, {add(not_behind, {}, all)});
    any_text_ = add(repeat, {any}, 0, kNone);
    for (const Term& term : original.terms) copy_term(term);
    for (const Sense sense : {kPossible, kCertain, kCutShort, kRemainder}) {
      for (const TokenRule& rule : original.rules) copy_rule(rule, sense);
    }
  }

  [[nodiscard]] std::uint32_t term(std::uint32_t id, Sense sense) const {
    return id == kNone ? kNone : copies_[id][sense];
  }
  [[nodiscard]] std::uint32_t rule(std::uint32_t id, Sense sense) const {
    return id == kNone ? kNone : (sense + 1) * size32(original_.rules) + id;
  }

 private:
  void copy_term(const Term& source) {
    const std::uint32_t id = size32(copies_);
    has_backref_.push_back(source.kind == backref ||
                           std::ranges::any_of(original_.operands(source),
                                               [&](std::uint32_t part) { return has_backref_[part]; }));
    copies_.push_back({copy(id, kPossible), copy(id, kCertain), copy(id, kCutShort)});
    copies_[id][kRemainder] = remainder(id);
  }

  std::uint32_t copy(std::uint32_t id, Sense sense) {
    const Term& source = original_.terms[id];
    if (source.kind == call) return add(call, {}, rule(source.value, sense));
    if (source.kind == ahead || source.kind == not_ahead) {
      const bool gives_way = (source.kind == ahead) != (sense == kCertain);
      return add(source.kind, {term(original_.operand(source), gives_way ? kCutShort : kCertain)});
    }
    if (source.kind == not_behind && sense == kCertain) return add(sequence, {id, after_start_});
    if (source.kind == chars || source.kind == not_behind)
      return sense == kCutShort ? add(choice, {id, at_end_}) : id;
    if (source.kind == backref)
      return sense == kCutShort ? add(choice, {id, add(sequence, {any_text_, at_end_})}) : id;
    return add(source.kind, terms(original_.operands(source), sense), source.value, source.max);
  }

  std::uint32_t remainder(std::uint32_t id) {
    const Term& source = original_.terms[id];
    const std::span<const std::uint32_t> operands = original_.operands(source);
    if (has_backref_[id]) return any_text_;  // its capture may be cut off
    switch (source.kind) {
      case chars:
        return add(choice, {id, empty_});
      case sequence:
        return remainder_of_sequence(operands);
      case choice:
      case capture:
        return add(choice, terms(operands, kRemainder));
      case repeat:
        if (source.max == 0) return empty_;
        return add(sequence,
                   {term(operands[0], kRemainder), add(repeat, terms(operands, kCutShort), 0,
                                                       source.max == kNone ? kNone : source.max - 1)});
      case call:
        return add(call, {}, rule(source.value, kRemainder));
      case until:
        return add(choice, {term(operands[0], kRemainder), term(id, kCutShort)});
      default:
        return empty_;
    }
  }

  // By halves, which keeps the result small and shallow.
  std::uint32_t remainder_of_sequence(std::span<const std::uint32_t> items) {
    if (items.size() <= 1) return items.empty() ? empty_ : term(items[0], kRemainder);
    const std::span<const std::uint32_t> second = items.subspan(items.size() / 2);
    const std::uint32_t from_first = add(sequence, {remainder_of_sequence(items.first(items.size() / 2)),
                                                    add(sequence, terms(second, kCutShort))});
    return add(choice, {from_first, remainder_of_sequence(second)});
  }

  void copy_rule(TokenRule source, Sense sense) {
    source.body = term(source.body, sense);
    source.call = term(source.call, sense);
    source.restriction = term(source.restriction, sense == kCertain ? kCutShort : kCertain);
    source.exclusion =
        sense == kRemainder ? kNone : term(source.exclusion, sense == kCertain ? kPossible : kCertain);
    if (sense == kCutShort && source.exclusion != kNone)
      source.exclusion = add(sequence, {source.exclusion, before_end_});
    // At the end a match may be empty, so restrictions that test each other would never get any further.
    if (sense == kCutShort && source.restriction != kNone)
      source.restriction = add(sequence, {before_end_, source.restriction});
    lexicon_.rules.push_back(source);
  }

  [[nodiscard]] std::vector<std::uint32_t> terms(std::span<const std::uint32_t> ids, Sense sense) const {
    std::vector<std::uint32_t> result;
    for (const std::uint32_t id : ids) result.push_back(term(id, sense));
    return result;
  }

  std::uint32_t add(Term::Kind kind, const std::vector<std::uint32_t>& operands, std::uint32_t value = 0,
                    std::uint32_t max = 0) {
    const Term added{kind, value, max, size32(lexicon_.operand_pool), size32(operands)};
    lexicon_.operand_pool.insert(lexicon_.operand_pool.end(), operands.begin(), operands.end());
    return append(lexicon_.terms, added);
  }

  const Lexicon& original_;
  Lexicon& lexicon_;
  std::vector<std::array<std::uint32_t, kSenses>> copies_;
  std::vector<bool> has_backref_;
  std::uint32_t empty_;
  std::uint32_t at_end_;
  std::uint32_t before_end_;
  std::uint32_t after_start_;
  std::uint32_t any_text_;
};

}  // namespace

OpenGrammar open_ends(const Lowered& grammar, Cuts cuts) {
  OpenGrammar open{grammar, {}};
  const Opener opener(grammar.lexicon, open.lowered.lexicon);
  const Sense leaves = cuts == Cuts::anywhere ? kCutShort : kPossible;
  for (Token& token : open.lowered.tokens) token.rule = opener.rule(token.rule, leaves);
  for (Guard& guard : open.lowered.guards) guard.term = opener.term(guard.term, kPossible);
  for (std::uint32_t& layout : open.lowered.layouts) layout = opener.rule(layout, leaves);
  for (const std::uint32_t layout : grammar.layouts)
    open.lowered.layouts.push_back(opener.rule(layout, kCertain));
  for (const TokenRule& rule : grammar.lexicon.rules)
    open.remainders.push_back(opener.term(rule.call, kRemainder));
  return open;
}

}  // namespace coppice::internal
