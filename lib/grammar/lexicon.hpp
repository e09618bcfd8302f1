// The character level of a lowered grammar: token patterns as one array of terms.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "notation/pattern.hpp"
#include "text/char_set.hpp"

namespace coppice::internal {

// A term's operands come before it in the array; only `call` can lead back.
struct Term {
  enum class Kind : std::uint32_t {
    chars,       // one character of the set `value`
    sequence,    // all operands, in order
    choice,      // any operand
    repeat,      // the operand, `value` to `max` times
    call,        // the token rule `value`
    ahead,       // the text here begins with the operand
    not_ahead,   //
    not_behind,  // the character before is not in the set `value`
    until,       //
    capture,     // the operand, remembered under the name `value`
    backref,     // the text last remembered under the name `value`
  };
  Kind kind = Kind::sequence;
  std::uint32_t value = 0;
  std::uint32_t max = 0;
  std::uint32_t first_operand = 0;
  std::uint32_t operand_count = 0;
};

// A token, literal, set or layout. It matches what `body` does and `exclusion` does not, unless the text
// after it begins with `restriction`.
struct TokenRule {
  std::uint32_t body = kNone;
  std::uint32_t exclusion = kNone;
  std::uint32_t restriction = kNone;
  std::uint32_t exclusion_order = 0;
  std::uint32_t call = kNone;          // the term that calls this rule
  std::uint32_t comment_type = kNone;  // for a named token, its node type inside layout
};

struct Lexicon {
  std::vector<Term> terms;
  std::vector<std::uint32_t> operand_pool;
  std::vector<TokenRule> rules;
  std::vector<CharRange> range_pool;
  std::vector<std::uint32_t> set_starts{0};  // set i is range_pool[set_starts[i], set_starts[i + 1])

  [[nodiscard]] std::span<const std::uint32_t> operands(const Term& term) const {
    return {operand_pool.data() + term.first_operand, term.operand_count};
  }
  [[nodiscard]] std::uint32_t operand(const Term& term) const { return operand_pool[term.first_operand]; }
  [[nodiscard]] std::span<const CharRange> ranges(std::uint32_t set) const {
    return {range_pool.data() + set_starts[set], range_pool.data() + set_starts[set + 1]};
  }
  [[nodiscard]] bool contains(std::uint32_t set, char32_t c) const {
    const std::span<const CharRange> all = ranges(set);
    const auto found = std::partition_point(all.begin(), all.end(), [c](CharRange r) { return r.last < c; });
    return found != all.end() && found->first <= c;
  }

  void transfer(auto& archive) { archive(terms, operand_pool, rules, range_pool, set_starts); }
};

// Stands for the character before the start of a text. No set holds it.
inline constexpr char32_t kNoChar = kMaxCodePoint + 1;

}  // namespace coppice::internal
