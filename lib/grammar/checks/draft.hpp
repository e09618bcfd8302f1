// A model while the checks fill it in, and the names by which they find its parts.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "grammar/model.hpp"
#include "notation/declarations.hpp"
#include "notation/findings.hpp"

namespace coppice::internal::checks {

struct NamedSet {
  Name name;
  CharSet chars;
  bool used = false;
};

// What a name stands for: a rule or a set, or neither if it is not defined.
struct Meaning {
  std::uint32_t rule = kNone;
  std::uint32_t set = kNone;
};

struct Draft {
  explicit Draft(const Declarations& declarations)
      : declared(declarations), findings(declarations.files, declarations.max_bytes) {}

  [[nodiscard]] Meaning meaning(std::string_view name) const;
  // "a syntax rule", "a token", "a layout" or "a set".
  [[nodiscard]] std::string_view describe(Meaning meaning) const;
  // The names of the rules and sets, in the order of their declarations.
  [[nodiscard]] std::vector<std::string_view> names() const;

  // These three note an error if they find nothing.
  Meaning look_up(std::string_view name, Place place);
  std::uint32_t look_up_syntax_rule(std::string_view name, Place place, std::string_view what_it_lacks);
  std::uint32_t look_up_label(std::uint32_t rule, const Name& label);

  // What a `keywords` pattern stands for.
  [[nodiscard]] const std::vector<Pattern>& keywords_of(const Pattern& pattern) const;
  // The rule that holds a literal's restrictions. It may be added now, which moves the other rules.
  std::uint32_t literal_rule(const Pattern& literal);

  const Declarations& declared;
  Findings findings;
  Model model;
  std::vector<NamedSet> sets;
  std::map<std::string_view, std::vector<Pattern>> keywords;  // plain literals, by the prefix of a namespace
  std::uint32_t own_start = kNone;               // the grammar's own, whatever the caller asked for
  std::map<std::string_view, Meaning> meanings;  // the views point into `declared`
  std::map<std::pair<std::uint32_t, std::string_view>, std::uint32_t> labels;
  std::map<std::tuple<std::uint32_t, std::string, bool>, std::uint32_t>
      literals;  // each namespace has its own
};

}  // namespace coppice::internal::checks
