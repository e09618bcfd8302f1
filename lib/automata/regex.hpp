// Token patterns as shared, simplified expressions, so that equal DFA states are equal numbers.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <vector>

#include "grammar/lexicon.hpp"
#include "support/index_set.hpp"
#include "support/key_map.hpp"
#include "support/pod_vector.hpp"

namespace coppice::internal {

struct Regex {
  enum class Kind : std::uint8_t {
    nothing,
    empty,
    chars,      // one of the lexicon's set a
    character,  // the code point a
    any,        // any one character
    concat,     // a, then b
    either,     // a or b: a sorted chain that continues in b
    repeat,     // a, from b to c times
    minus,      // a, unless b matches the same text
    shortest,   // the shortest match of a
    call,       // the lexicon's rule a
    bind,       // a, then b, in which the text that c and a matched stands for `name`
    backref,    // to `name`
    opaque,     // left to the recognizer
    // Conditions consume nothing. `nothing`, `empty` and `either` serve as false, true and or.
    starts,    // the text here begins with a
    negation,  // of a
    both,      // a and b: a chain like `either`
    behind,    // the character before has the look-behind bit a
  };
  Kind kind = Kind::nothing;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0;
  std::uint32_t name = 0;
  std::uint32_t behind_bits = 0;  // those that it may ever ask about
  bool is_condition = false;
  bool has_backref = false;
};

class Regexes {
 public:
  static constexpr std::uint32_t kNothing = 0;
  static constexpr std::uint32_t kEmpty = 1;
  static constexpr std::uint32_t kAny = 2;

  using List = boost::container::small_vector<std::uint32_t, 8>;

  explicit Regexes(const Lexicon& lexicon);

  Regex operator[](std::uint32_t id) const { return nodes_[id]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  // One bit for each set under a `!<` that holds the character.
  [[nodiscard]] std::uint32_t behind_bits(char32_t c) const;

  [[nodiscard]] const std::vector<std::uint32_t>& behind_sets() const { return behind_sets_; }

  std::uint32_t of_term(std::uint32_t term);
  // Its body, exclusion and restriction.
  std::uint32_t of_rule(std::uint32_t rule);

  std::uint32_t character(char32_t c) { return make({Regex::Kind::character, c}); }
  std::uint32_t concat(std::uint32_t a, std::uint32_t b);
  std::uint32_t either(const List& options);
  std::uint32_t repeat(std::uint32_t a, std::uint32_t min, std::uint32_t max);
  std::uint32_t minus(std::uint32_t a, std::uint32_t b);
  std::uint32_t shortest(std::uint32_t a);
  std::uint32_t bind(std::uint32_t name, std::uint32_t captured, std::uint32_t a, std::uint32_t rest);
  std::uint32_t starts(std::uint32_t a);
  std::uint32_t negation(std::uint32_t a);
  std::uint32_t both(const List& conditions);
  // The links of a chain of that kind; anything else is a chain of one.
  [[nodiscard]] List links(std::uint32_t id, Regex::Kind kind) const;

 private:
  void find_behind_bits();
  std::uint32_t translate(const Term& term);
  std::uint32_t of_body(std::uint32_t term);
  std::uint32_t translate_sequence(std::span<const std::uint32_t> items, bool is_alternative);
  std::uint32_t chain(Regex::Kind kind, const List& parts, std::uint32_t neutral);
  std::uint32_t make(Regex regex, std::initializer_list<std::uint32_t> parts = {});

  const Lexicon& lexicon_;
  PodVector<Regex> nodes_ = PodVector<Regex>::lasting();
  IndexSet ids_;
  std::vector<std::uint32_t> of_term_;
  std::vector<std::uint32_t> of_rule_;
  std::vector<std::uint32_t> behind_sets_;
  std::vector<std::uint32_t> rule_behind_bits_;
};

}  // namespace coppice::internal
