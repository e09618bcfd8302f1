#include "grammar/lowering/term_builder.hpp"

#include <stdexcept>

#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {

TermBuilder::TermBuilder(const Model& model, Lexicon& lexicon) : lexicon_(lexicon) {
  for (const Rule& rule : model.rules) rules_.push_back(rule.kind == Rule::Kind::syntax ? kNone : add_rule());
  for (std::size_t i = 0; i < model.rules.size(); ++i) {
    if (rules_[i] == kNone) continue;
    const Rule& rule = model.rules[i];
    std::vector<std::uint32_t> alternatives;
    std::vector<std::uint32_t> successors;
    for (const Alternative& alternative : rule.alternatives)
      alternatives.push_back(term(alternative.pattern));
    for (const TextRestriction& restriction : rule.restrictions)
      successors.push_back(term(restriction.successor));
    TokenRule& lowered = lexicon_.rules[rules_[i]];
    lowered.body = combine(Term::Kind::choice, alternatives);
    lowered.exclusion = optional_choice(terms(rule.exclusions));
    lowered.restriction = optional_choice(successors);
    lowered.exclusion_order = rule.exclusion_order;
  }
}

std::uint32_t TermBuilder::term(const Pattern& pattern) {
  using enum Pattern::Kind;
  switch (pattern.kind) {
    case Pattern::Kind::literal:
      return this->literal(pattern);
    case Pattern::Kind::set:
      return intern(Term::Kind::chars, {}, this->set(pattern.chars));
    case name:
      return lexicon_.rules[rules_[pattern.rule]].call;
    case sequence:
    case group:
      return combine(Term::Kind::sequence, terms(pattern.children));
    case choice:
      return combine(Term::Kind::choice, terms(pattern.children));
    case repeat:
      return intern(Term::Kind::repeat, terms(pattern.children), pattern.min, pattern.max);
    case Pattern::Kind::list:
      return this->list(pattern);
    case Pattern::Kind::not_ahead:
      return intern(Term::Kind::not_ahead, terms(pattern.children));
    case ahead:
      return intern(Term::Kind::ahead, terms(pattern.children));
    case not_behind:
      return intern(Term::Kind::not_behind, {}, this->set(pattern.children[0].chars));
    case until:
      return intern(Term::Kind::until, terms(pattern.children));
    case named:
      return intern(Term::Kind::capture, terms(pattern.children), capture_name(pattern.text));
    case backref:
      return intern(Term::Kind::backref, {}, capture_name(pattern.text));
    default:
      throw std::logic_error("the checks let a syntax form into a token pattern");
  }
}

std::uint32_t TermBuilder::set_rule(const Pattern& set) {
  const std::uint32_t body = term(set);
  const auto [found, added] = set_rules_.try_emplace(body, size32(lexicon_.rules));
  if (added) lexicon_.rules[add_rule()].body = body;
  return found->second;
}

std::uint32_t TermBuilder::add_rule() {
  return append(lexicon_.rules, TokenRule{.call = intern(Term::Kind::call, {}, size32(lexicon_.rules))});
}

std::uint32_t TermBuilder::intern(Term::Kind kind, const std::vector<std::uint32_t>& operands,
                                  std::uint32_t value, std::uint32_t max) {
  std::vector<std::uint32_t> key = operands;
  key.insert(key.end(), {static_cast<std::uint32_t>(kind), value, max});
  const auto [found, added] = terms_.try_emplace(std::move(key), size32(lexicon_.terms));
  if (added) {
    lexicon_.terms.push_back({kind, value, max, size32(lexicon_.operand_pool), size32(operands)});
    lexicon_.operand_pool.insert(lexicon_.operand_pool.end(), operands.begin(), operands.end());
  }
  return found->second;
}

std::uint32_t TermBuilder::combine(Term::Kind kind, const std::vector<std::uint32_t>& operands) {
  return operands.size() == 1 ? operands[0] : intern(kind, operands);
}

std::uint32_t TermBuilder::optional_choice(const std::vector<std::uint32_t>& operands) {
  return operands.empty() ? kNone : combine(Term::Kind::choice, operands);
}

std::vector<std::uint32_t> TermBuilder::terms(const std::vector<Pattern>& patterns) {
  std::vector<std::uint32_t> result;
  result.reserve(patterns.size());
  for (const Pattern& pattern : patterns) result.push_back(term(pattern));
  return result;
}

std::uint32_t TermBuilder::literal(const Pattern& pattern) {
  std::vector<std::uint32_t> chars;
  for (std::size_t at = 0; at < pattern.text.size();) {
    const DecodedChar c = decode_char(&pattern.text[at]);
    const CharSet variants = pattern.ignore_case ? CharSet::case_variants(c.code) : CharSet::of(c.code);
    chars.push_back(intern(Term::Kind::chars, {}, set(variants)));
    at += c.length;
  }
  return combine(Term::Kind::sequence, chars);
}

std::uint32_t TermBuilder::list(const Pattern& pattern) {
  const std::uint32_t item = term(pattern.children[0]);
  const std::uint32_t another = intern(Term::Kind::sequence, {term(pattern.children[1]), item});
  const std::uint32_t some =
      intern(Term::Kind::sequence, {item, intern(Term::Kind::repeat, {another}, 0, kNone)});
  return pattern.min == 0 ? intern(Term::Kind::repeat, {some}, 0, 1) : some;
}

std::uint32_t TermBuilder::set(const CharSet& chars) {
  const auto [found, added] = sets_.try_emplace(chars.ranges(), size32(sets_));
  if (added) {
    lexicon_.range_pool.insert(lexicon_.range_pool.end(), chars.ranges().begin(), chars.ranges().end());
    lexicon_.set_starts.push_back(size32(lexicon_.range_pool));
  }
  return found->second;
}

std::uint32_t TermBuilder::capture_name(const std::string& name) {
  return capture_names_.try_emplace(name, size32(capture_names_)).first->second;
}

}  // namespace coppice::internal
