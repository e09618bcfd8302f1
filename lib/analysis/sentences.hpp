// Derivations as lists that are easy to splice, and their texts.
//
// Only label filters are heeded. A text that a guard, priority or exclusion forbids is left for the parser
// to refuse.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/spellings.hpp"

namespace coppice::internal::analysis {

// What stands for one step of a production.
struct Part {
  std::uint32_t step = 0;
  std::uint32_t choice = 0;      // a production, whose parts follow, or a token's spelling
  std::uint8_t gap = kPlainGap;  // after a leaf
};

// In pre-order.
using Sentence = std::vector<Part>;

struct Written {
  std::string text;
  std::vector<std::uint32_t> starts;  // by part: where its first leaf, or else the next one, starts
};

class Sentences {
 public:
  // A cost is mostly the length of a text.
  static constexpr std::uint32_t kCostOfByte = 32;
  static constexpr std::uint32_t kTooCostly = 4096 * kCostOfByte;

  Sentences(const Lowered& grammar, Spellings spellings);

  [[nodiscard]] const Lowered& grammar() const { return grammar_; }
  [[nodiscard]] const Spellings& spellings() const { return spellings_; }
  [[nodiscard]] std::uint32_t root_step() const { return grammar_.productions[kRootProduction].first_step; }
  // The steps of a production, without its end.
  [[nodiscard]] std::span<const Step> steps_of(std::uint32_t production) const;
  [[nodiscard]] std::uint32_t index_of(const Step& step) const;

  // A symbol is a nonterminal under a label filter.
  [[nodiscard]] std::uint32_t symbol_count() const { return static_cast<std::uint32_t>(symbols_.size()); }
  [[nodiscard]] std::uint32_t symbol_at(std::uint32_t step) const { return symbol_at_[step]; }
  // The productions that it takes, cheapest first.
  [[nodiscard]] const std::vector<std::uint32_t>& options(std::uint32_t symbol) const {
    return symbols_[symbol].options;
  }
  [[nodiscard]] std::uint32_t step_cost(std::uint32_t at) const;
  [[nodiscard]] std::uint32_t production_cost(std::uint32_t production) const { return costs_[production]; }
  // Whether its cheapest text is empty.
  [[nodiscard]] bool vanishes(std::uint32_t step) const;

  // These append the parts for a step, which must not be too costly.
  void add_cheapest(std::uint32_t step, Sentence& out) const;
  void add_production(std::uint32_t step, std::uint32_t production, Sentence& out) const;
  void add_random(std::uint32_t step, std::uint32_t choices, Chance& chance, Sentence& out) const;

  // The index after the part and all inside it.
  [[nodiscard]] std::size_t end_of(const Sentence& sentence, std::size_t part) const;
  [[nodiscard]] Sentence replaced(const Sentence& sentence, std::size_t part, const Sentence& by) const;
  [[nodiscard]] const std::string& spelling(const Part& leaf) const;
  // Breaks and indents lines as the column guards ask.
  void write(const Sentence& sentence, Written& out) const;

 private:
  struct Symbol {
    std::vector<std::uint32_t> options;
    std::uint32_t cost = kTooCostly;
  };

  void find_costs();

  const Lowered& grammar_;
  Spellings spellings_;
  std::vector<Symbol> symbols_;
  std::vector<std::uint32_t> symbol_at_;
  std::vector<std::uint32_t> costs_;
  std::vector<std::uint32_t> step_counts_;
};

}  // namespace coppice::internal::analysis
