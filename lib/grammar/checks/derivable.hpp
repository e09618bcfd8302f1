// Which rules and patterns can derive the empty text, or any text at all. Guards count as true, and
// restrictions and nearly all exclusions as absent, so "no" is certain and "yes" means "perhaps".
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grammar/model.hpp"

namespace coppice::internal::checks {

class Derivable {
 public:
  enum class Goal : std::uint8_t { empty_text, some_text };

  Derivable(const Model& model, Goal goal);  // linear in the grammar

  [[nodiscard]] bool by_rule(std::uint32_t rule) const { return rules_[rule]; }
  [[nodiscard]] bool by(const Pattern& pattern) const;

 private:
  // A pattern other than a name reaches the goal once `count` of `parts` do.
  struct Need {
    std::span<const Pattern> parts;
    std::size_t count = 0;
  };
  [[nodiscard]] Need need_of(const Pattern& pattern) const;

  Goal goal_;
  std::vector<bool> rules_;
};

}  // namespace coppice::internal::checks
