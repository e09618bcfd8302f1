// The shortest yield of each rule: the fewest symbols, of those that an author has named, that stand for text
// which is not there.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/lowered.hpp"

namespace coppice::internal {

// A terminal and a visible rule stand for themselves, and what may be empty needs nothing. A helper or a
// hidden rule is spelt out by its shortest production.
class ShortestYields {
 public:
  explicit ShortestYields(const Lowered& grammar);

  [[nodiscard]] std::uint32_t count(const Step& step) const;
  // Of all the steps from this one to the end of its production.
  [[nodiscard]] std::uint32_t count_from(std::uint32_t step) const;

  // Appends the steps of at most `limit` missing symbols.
  void list(std::uint32_t step, std::size_t limit, std::vector<std::uint32_t>& out) const;

 private:
  const Lowered& grammar_;
  std::vector<std::uint32_t> counts_;    // by nonterminal
  std::vector<std::uint32_t> shortest_;  // by nonterminal: a production, or kNone if it stands for itself
};

}  // namespace coppice::internal
