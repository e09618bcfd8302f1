// Token patterns, to terms of the lexicon.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "grammar/lexicon.hpp"
#include "grammar/model.hpp"

namespace coppice::internal {

// Equal patterns give the same term.
class TermBuilder {
 public:
  // Adds every rule of the model that is not a syntax rule.
  TermBuilder(const Model& model, Lexicon& lexicon);

  std::uint32_t term(const Pattern& pattern);
  std::uint32_t not_ahead(std::uint32_t term) { return intern(Term::Kind::not_ahead, {term}); }
  // The lexicon's rule for a rule of the model.
  [[nodiscard]] std::uint32_t rule(std::uint32_t model_rule) const { return rules_[model_rule]; }
  // A rule for a set that is a leaf.
  std::uint32_t set_rule(const Pattern& set);

 private:
  std::uint32_t add_rule();
  std::uint32_t intern(Term::Kind kind, const std::vector<std::uint32_t>& operands, std::uint32_t value = 0,
                       std::uint32_t max = 0);
  std::uint32_t combine(Term::Kind kind, const std::vector<std::uint32_t>& operands);
  std::uint32_t optional_choice(const std::vector<std::uint32_t>& operands);
  std::vector<std::uint32_t> terms(const std::vector<Pattern>& patterns);
  std::uint32_t literal(const Pattern& pattern);
  std::uint32_t list(const Pattern& pattern);
  std::uint32_t set(const CharSet& chars);
  std::uint32_t capture_name(const std::string& name);

  Lexicon& lexicon_;
  std::vector<std::uint32_t> rules_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> terms_;
  std::map<std::vector<CharRange>, std::uint32_t> sets_;
  std::map<std::uint32_t, std::uint32_t> set_rules_;
  std::map<std::string, std::uint32_t> capture_names_;
};

}  // namespace coppice::internal
