#include "analysis/token_logic.hpp"

#include <algorithm>
#include <boost/container/flat_set.hpp>

#include "analysis/letters.hpp"
#include "grammar/lowering/passes.hpp"
#include "support/index.hpp"
#include "text/source.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::analysis {
namespace {

// A recursive token has no end of derivatives.
constexpr std::size_t kMaxStatesOfQuestion = 20'000;
constexpr std::size_t kMaxLettersOfAnswer = 100;
constexpr std::size_t kMaxDerivatives = 4'000'000;

// The terms that reach one for which `is_marked` holds.
template <typename IsMarked>
std::vector<bool> terms_that_reach(const Lexicon& lexicon, IsMarked is_marked) {
  std::vector<BitSet> marks(lexicon.terms.size());
  std::vector<std::vector<std::uint32_t>> users(marks.size());
  for (std::uint32_t id = 0; id < marks.size(); ++id) {
    const Term& term = lexicon.terms[id];
    if (is_marked(term)) marks[id].insert(0);
    for (const std::uint32_t operand : lexicon.operands(term)) users[operand].push_back(id);
    if (term.kind != Term::Kind::call) continue;
    const TokenRule& rule = lexicon.rules[term.value];
    for (const std::uint32_t part : {rule.body, rule.exclusion, rule.restriction}) {
      if (part != kNone) users[part].push_back(id);
    }
  }
  propagate(marks, users);
  std::vector<bool> reaches;
  for (const BitSet& mark : marks) reaches.push_back(!mark.empty());
  return reaches;
}

// A back-reference can tell two characters of one class apart, so one letter does not stand for them all.
std::vector<bool> terms_that_capture_freely(const Lexicon& lexicon) {
  const std::vector<bool> wide = terms_that_reach(lexicon, [&](const Term& term) {
    if (term.kind != Term::Kind::chars) return term.kind == Term::Kind::until;
    const auto ranges = lexicon.ranges(term.value);
    return ranges.size() != 1 || ranges[0].first != ranges[0].last;
  });
  return terms_that_reach(lexicon, [&](const Term& term) {
    return term.kind == Term::Kind::capture && wide[lexicon.operand(term)];
  });
}

}  // namespace

TokenLogic::TokenLogic(const Lowered& grammar)
    : grammar_(grammar),
      regexes_(grammar.lexicon),
      derivatives_(grammar.lexicon, regexes_),
      letters_(choose_letters(grammar.lexicon)),
      captures_freely_(terms_that_capture_freely(grammar.lexicon)),
      first_(grammar.tokens.size()),
      next_(grammar.tokens.size()),
      recognizer_(grammar.lexicon, budget_) {
  boost::container::flat_set<std::uint32_t> bits{0};
  for (const char32_t letter : letters_) bits.insert(regexes_.behind_bits(letter));
  behind_bits_.assign(bits.begin(), bits.end());

  Regexes::List all;
  for (std::uint32_t token = kEndToken + 1; token < first_.size(); ++token) {
    first_[token] = first_letters(grammar.tokens[token].rule);
    all.push_back(regexes_.of_rule(grammar.tokens[token].rule));
  }
  any_token_ = regexes_.either(all);

  const std::vector<BitSet> follow = following_tokens(grammar);
  for (std::uint32_t token = 0; token < follow.size(); ++token) {
    for (const std::uint32_t next : follow[token].members()) next_[token].insert_all(first_[next]);
  }
  std::vector<BitSet> layouts;
  for (const std::uint32_t rule : grammar.layouts)
    layouts.push_back(rule == kNone ? BitSet() : first_letters(rule));
  for (const Terminal& terminal : grammar.terminals)
    next_[terminal.token].insert_all(layouts[terminal.layout]);
}

BitSet TokenLogic::first_letters(std::uint32_t rule) {
  BitSet first;
  for (std::uint32_t letter = 0; letter < letters_.size(); ++letter) {
    try {
      for (const std::uint32_t bits : behind_bits_) {
        derivatives_.restart();
        if (derivatives_.derive(regexes_.of_rule(rule), {letters_[letter], bits}) != Regexes::kNothing)
          first.insert(letter);
      }
    } catch (const NotRegular&) {
      first.insert(letter);
    }
  }
  return first;
}

bool TokenLogic::can_start_alike(std::uint32_t token, std::uint32_t other) const {
  return !first_[token].common(first_[other]).empty();
}

std::uint32_t TokenLogic::end_of_text() {
  return regexes_.negation(regexes_.starts(Regexes::kAny));
}

std::uint32_t TokenLogic::in_context(std::uint32_t token) {
  if (token == kEndToken) return end_of_text();
  Regexes::List next;
  for (const std::uint32_t letter : next_[token].members())
    next.push_back(regexes_.character(letters_[letter]));
  return regexes_.concat(regexes_.of_rule(grammar_.tokens[token].rule),
                         regexes_.either({regexes_.starts(regexes_.either(next)), end_of_text()}));
}

const TokenLogic::Answer& TokenLogic::both_match(std::uint32_t token, std::uint32_t other,
                                                 const std::vector<std::uint32_t>& guards) {
  return ask({regexes_.starts(in_context(token)), regexes_.starts(in_context(other))}, {token, other},
             guards);
}

const TokenLogic::Answer& TokenLogic::matches_twice(std::uint32_t token,
                                                    const std::vector<std::uint32_t>& guards) {
  const std::uint32_t match = in_context(token);
  return ask({regexes_.starts(regexes_.minus(match, regexes_.shortest(match)))}, {token}, guards);
}

const TokenLogic::Answer& TokenLogic::whole_match(std::uint32_t rule, std::uint32_t except) {
  const std::uint32_t match =
      regexes_.minus(regexes_.of_rule(rule), except == kNone ? Regexes::kNothing : regexes_.of_rule(except));
  return ask({regexes_.starts(Regexes::kAny), regexes_.starts(regexes_.concat(match, end_of_text()))}, {},
             {});
}

const TokenLogic::Answer& TokenLogic::ask(Regexes::List conditions, const std::vector<std::uint32_t>& tokens,
                                          const std::vector<std::uint32_t>& guards) {
  bool letters_suffice = std::ranges::none_of(tokens, [&](std::uint32_t token) {
    return token != kEndToken && captures_freely_[grammar_.lexicon.rules[grammar_.tokens[token].rule].call];
  });
  for (const std::uint32_t id : guards) {
    const Guard& guard = grammar_.guards[id];
    if (guard.kind != Guard::Kind::text) continue;
    conditions.push_back(regexes_.of_term(guard.term));
    letters_suffice = letters_suffice && !captures_freely_[guard.term];
  }
  const auto [entry, is_new] = answers_.try_emplace(regexes_.both(conditions));
  if (!is_new) return entry->second;
  Answer& answer = entry->second;
  try {
    answer = search(entry->first);
  } catch (const NotRegular&) {
    answer.kind = Answer::Kind::undecided;
  }
  if (answer.kind == Answer::Kind::no && !letters_suffice) answer.kind = Answer::Kind::undecided;
  return answer;
}

TokenLogic::Answer TokenLogic::search(std::uint32_t condition) {
  struct Reached {
    std::uint32_t condition;
    std::uint32_t behind_bits;
    std::uint32_t from;
    std::uint32_t length;
    char32_t letter;
  };
  std::vector<Reached> reached;
  KeyMap seen;
  const auto reach = [&](Reached next) {
    next.behind_bits &= regexes_[next.condition].behind_bits;
    if (next.condition != Regexes::kNothing && seen.add({next.condition, next.behind_bits}))
      reached.push_back(next);
  };
  for (const std::uint32_t bits : behind_bits_) reach({condition, bits, kNone, 0, 0});
  for (std::uint32_t at = 0; at < reached.size(); ++at) {
    const Reached here = reached[at];
    derivatives_.restart();
    if (derivatives_.advance(here.condition, {kNoChar, here.behind_bits}) != Regexes::kNothing) {
      std::u32string backwards;
      for (std::uint32_t i = at; reached[i].from != kNone; i = reached[i].from)
        backwards += reached[i].letter;
      Answer answer{Answer::Kind::yes};
      while (!backwards.empty()) {
        append_char(answer.text, backwards.back());
        backwards.pop_back();
      }
      return answer;
    }
    if (at > kMaxStatesOfQuestion || here.length > kMaxLettersOfAnswer ||
        derivatives_.size() > kMaxDerivatives)
      return {Answer::Kind::undecided};
    for (const char32_t letter : letters_) {
      derivatives_.restart();
      reach({derivatives_.advance(here.condition, {letter, here.behind_bits}), regexes_.behind_bits(letter),
             at, here.length + 1, letter});
    }
  }
  return {};
}

std::vector<char32_t> TokenLogic::tempting_letters(std::uint32_t token, std::string_view spelling) {
  std::uint32_t own = regexes_.of_rule(grammar_.tokens[token].rule);
  std::uint32_t any = any_token_;
  std::uint32_t bits = 0;
  std::vector<char32_t> tempting;
  try {
    for (std::size_t at = 0; at < spelling.size();) {
      const DecodedChar c = decode_char(&spelling[at]);
      derivatives_.restart();
      own = derivatives_.derive(own, {c.code, bits});
      any = derivatives_.derive(any, {c.code, bits});
      bits = regexes_.behind_bits(c.code);
      at += c.length;
    }
    for (const std::uint32_t index : next_[token].members()) {
      const Derivatives::Input input{letters_[index], bits};
      derivatives_.restart();
      if (derivatives_.advance(derivatives_.ends_here(own), input) != Regexes::kNothing &&
          derivatives_.derive(any, input) != Regexes::kNothing) {
        tempting.push_back(input.c);
      }
    }
  } catch (const NotRegular&) {
    for (const std::uint32_t index : next_[token].members()) tempting.push_back(letters_[index]);
  }
  return tempting;
}

void TokenLogic::set_text(std::string_view text) {
  text_.assign(text).append(Source::kPadding, static_cast<char>(Source::kEndByte));
  text_size_ = size32(text);
  recognizer_.set_text({text_.data(), text.size()});
}

std::vector<std::uint32_t> TokenLogic::ends(std::uint32_t term, std::uint32_t start) {
  return recognizer_.ends(term, start);
}

std::vector<std::uint32_t> TokenLogic::token_ends(std::uint32_t token, std::uint32_t start) {
  if (token == kEndToken) return std::vector<std::uint32_t>(start == text_size_ ? 1 : 0, start);
  return ends(grammar_.lexicon.rules[grammar_.tokens[token].rule].call, start);
}

}  // namespace coppice::internal::analysis
