#include "automata/regex.hpp"

#include <algorithm>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

using Kind = Regex::Kind;

constexpr std::size_t kMaxBehindSets = 32;

}  // namespace

Regexes::Regexes(const Lexicon& lexicon)
    : lexicon_(lexicon),
      of_term_(lexicon.terms.size(), kNone),
      of_rule_(lexicon.rules.size(), kNone),
      rule_behind_bits_(lexicon.rules.size()) {
  make({.kind = Kind::nothing, .is_condition = true});
  make({.kind = Kind::empty, .is_condition = true});
  make({Kind::any});
  find_behind_bits();
}

void Regexes::find_behind_bits() {
  std::vector<std::uint32_t> bits(lexicon_.terms.size());
  for (std::size_t i = 0; i < bits.size() && behind_sets_.size() < kMaxBehindSets; ++i) {
    if (lexicon_.terms[i].kind == Term::Kind::not_behind)
      bits[i] = 1U << append(behind_sets_, lexicon_.terms[i].value);
  }
  for (bool grew = !behind_sets_.empty(); grew;) {
    for (std::size_t i = 0; i < bits.size(); ++i) {
      const Term& term = lexicon_.terms[i];
      if (term.kind == Term::Kind::call) bits[i] = rule_behind_bits_[term.value];
      for (const std::uint32_t operand : lexicon_.operands(term)) bits[i] |= bits[operand];
    }
    grew = false;
    for (std::size_t i = 0; i < rule_behind_bits_.size(); ++i) {
      const TokenRule& rule = lexicon_.rules[i];
      for (const std::uint32_t part : {rule.body, rule.exclusion, rule.restriction}) {
        if (part == kNone || (bits[part] & ~rule_behind_bits_[i]) == 0) continue;
        rule_behind_bits_[i] |= bits[part];
        grew = true;
      }
    }
  }
}

std::uint32_t Regexes::behind_bits(char32_t c) const {
  std::uint32_t bits = 0;
  for (std::size_t i = 0; i < behind_sets_.size(); ++i) {
    if (lexicon_.contains(behind_sets_[i], c)) bits |= 1U << i;
  }
  return bits;
}

std::uint32_t Regexes::of_term(std::uint32_t term) {
  if (of_term_[term] == kNone) of_term_[term] = translate(lexicon_.terms[term]);
  return of_term_[term];
}

std::uint32_t Regexes::of_rule(std::uint32_t rule) {
  if (of_rule_[rule] != kNone) return of_rule_[rule];
  const TokenRule& parts = lexicon_.rules[rule];
  std::uint32_t result = of_body(parts.body);
  if (parts.exclusion != kNone) result = minus(result, of_term(parts.exclusion));
  if (parts.restriction != kNone) result = concat(result, negation(starts(of_term(parts.restriction))));
  return of_rule_[rule] = result;
}

std::uint32_t Regexes::translate(const Term& term) {
  const std::span<const std::uint32_t> operands = lexicon_.operands(term);
  switch (term.kind) {
    case Term::Kind::chars:
      return make({Kind::chars, term.value});
    case Term::Kind::sequence:
      return translate_sequence(operands, false);
    case Term::Kind::choice: {
      List options;
      for (const std::uint32_t operand : operands) options.push_back(of_term(operand));
      return either(options);
    }
    case Term::Kind::repeat:
      return repeat(of_term(operands[0]), term.value, term.max);
    case Term::Kind::call:
      return make({.kind = Kind::call, .a = term.value, .behind_bits = rule_behind_bits_[term.value]});
    case Term::Kind::ahead:
      return starts(of_term(operands[0]));
    case Term::Kind::not_ahead:
      return negation(starts(of_term(operands[0])));
    case Term::Kind::not_behind: {
      const auto found = std::ranges::find(behind_sets_, term.value);
      if (found == behind_sets_.end()) break;
      const std::uint32_t bit = 1U << (found - behind_sets_.begin());
      return negation(make({.kind = Kind::behind, .a = bit, .behind_bits = bit, .is_condition = true}));
    }
    case Term::Kind::until:
      return shortest(concat(repeat(kAny, 0, kNone), of_term(operands[0])));
    case Term::Kind::backref:
      return make({.kind = Kind::backref, .name = term.value, .has_backref = true});
    case Term::Kind::capture:
      break;
  }
  return make({Kind::opaque});
}

// A capture that is an item of a whole alternative binds the rest of it. Any other is opaque.
std::uint32_t Regexes::of_body(std::uint32_t term_id) {
  const Term& term = lexicon_.terms[term_id];
  if (term.kind == Term::Kind::sequence) return translate_sequence(lexicon_.operands(term), true);
  if (term.kind != Term::Kind::choice) return of_term(term_id);
  List options;
  for (const std::uint32_t operand : lexicon_.operands(term)) options.push_back(of_body(operand));
  return either(options);
}

std::uint32_t Regexes::translate_sequence(std::span<const std::uint32_t> items, bool is_alternative) {
  std::uint32_t rest = kEmpty;
  for (std::size_t i = items.size(); i-- > 0;) {
    const Term& item = lexicon_.terms[items[i]];
    const bool binds = is_alternative && item.kind == Term::Kind::capture;
    rest = binds ? bind(item.value, kEmpty, of_term(lexicon_.operand(item)), rest)
                 : concat(of_term(items[i]), rest);
  }
  return rest;
}

std::uint32_t Regexes::concat(std::uint32_t a, std::uint32_t b) {
  if (a == kNothing || b == kNothing) return kNothing;
  if (a == kEmpty || b == kEmpty) return a == kEmpty ? b : a;
  return make({Kind::concat, a, b}, {a, b});
}

std::uint32_t Regexes::either(const List& options) {
  const bool conditions =
      std::ranges::all_of(options, [&](std::uint32_t id) { return nodes_[id].is_condition; });
  if (conditions && std::ranges::find(options, kEmpty) != options.end()) return kEmpty;
  return chain(Kind::either, options, kNothing);
}

std::uint32_t Regexes::both(const List& conditions) {
  if (std::ranges::find(conditions, kNothing) != conditions.end()) return kNothing;
  return chain(Kind::both, conditions, kEmpty);
}

std::uint32_t Regexes::repeat(std::uint32_t a, std::uint32_t min, std::uint32_t max) {
  if (max == 0 || a == kEmpty) return kEmpty;
  if (a == kNothing) return min == 0 ? kEmpty : kNothing;
  return make({Kind::repeat, a, min, max}, {a});
}

std::uint32_t Regexes::minus(std::uint32_t a, std::uint32_t b) {
  if (a == kNothing || a == b) return kNothing;
  return b == kNothing ? a : make({Kind::minus, a, b}, {a, b});
}

std::uint32_t Regexes::shortest(std::uint32_t a) {
  return a == kNothing ? a : make({Kind::shortest, a}, {a});
}

std::uint32_t Regexes::bind(std::uint32_t name, std::uint32_t captured, std::uint32_t a, std::uint32_t rest) {
  return a == kNothing ? a : make({Kind::bind, a, rest, captured, name}, {a, rest});
}

std::uint32_t Regexes::starts(std::uint32_t a) {
  return nodes_[a].is_condition ? a : make({.kind = Kind::starts, .a = a, .is_condition = true}, {a});
}

std::uint32_t Regexes::negation(std::uint32_t a) {
  if (a == kNothing || a == kEmpty) return a == kEmpty ? kNothing : kEmpty;
  if (nodes_[a].kind == Kind::negation) return nodes_[a].a;
  return make({.kind = Kind::negation, .a = a, .is_condition = true}, {a});
}

Regexes::List Regexes::links(std::uint32_t id, Kind kind) const {
  List result;
  for (; nodes_[id].kind == kind; id = nodes_[id].b) result.push_back(nodes_[id].a);
  result.push_back(id);
  return result;
}

std::uint32_t Regexes::chain(Kind kind, const List& parts, std::uint32_t neutral) {
  List sorted;
  for (std::uint32_t id : parts) {
    for (; nodes_[id].kind == kind; id = nodes_[id].b) sorted.push_back(nodes_[id].a);
    if (id != neutral) sorted.push_back(id);
  }
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  std::uint32_t result = neutral;
  for (const std::uint32_t id : sorted) {
    const bool is_condition = nodes_[id].is_condition && nodes_[result].is_condition;
    result = result == neutral
                 ? id
                 : make({.kind = kind, .a = id, .b = result, .is_condition = is_condition}, {id, result});
  }
  return result;
}

std::uint32_t Regexes::make(Regex regex, std::initializer_list<std::uint32_t> parts) {
  const auto key_of = [](const Regex& node) {
    return Key{static_cast<std::uint32_t>(node.kind) | node.name << 8U, node.a, node.b, node.c};
  };
  const Key key = key_of(regex);

  const std::uint32_t id = ids_.find_or_add(
      key.hash(), size32(nodes_), [&](std::uint32_t other) { return key_of(nodes_[other]) == key; });
  if (id < nodes_.size()) return id;
  for (const std::uint32_t part : parts) {
    regex.behind_bits |= nodes_[part].behind_bits;
    regex.has_backref = regex.has_backref || nodes_[part].has_backref;
  }
  return append(nodes_, regex);
}

}  // namespace coppice::internal
