// The characters that can begin each token pattern. Guards and exclusions are ignored, which allows more.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grammar/lexicon.hpp"
#include "support/bit_set.hpp"

namespace coppice::internal {

class FirstChars {
 public:
  // In a set, this stands for any character outside ASCII.
  static constexpr char32_t kBeyondAscii = 128;

  explicit FirstChars(const Lexicon& lexicon);

  [[nodiscard]] bool is_nullable(std::uint32_t term) const { return nullable_[term]; }
  [[nodiscard]] const BitSet& of_term(std::uint32_t term) const { return first_[term]; }
  [[nodiscard]] const BitSet& of_rule(std::uint32_t rule) const { return first_[lexicon_.rules[rule].body]; }

 private:
  [[nodiscard]] std::span<const std::uint32_t> parts(const Term& term) const;
  void find_nullable();
  void connect(std::uint32_t id);

  const Lexicon& lexicon_;
  std::vector<bool> nullable_;
  std::vector<BitSet> first_;
  std::vector<std::vector<std::uint32_t>> flows_to_;
};

}  // namespace coppice::internal
