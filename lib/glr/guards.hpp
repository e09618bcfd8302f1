// Decides the guards of syntax rules.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "automata/scanner.hpp"

namespace coppice::internal {

class Guards {
 public:
  Guards(const Lowered& grammar, Scanner& scanner)
      : grammar_(grammar), scanner_(scanner), queries_(grammar.guards.size(), {Dfa::kNoRow, kNone}) {}

  void set_text(std::string_view text);
  // `last_child` is where the phrase before `position` starts.
  [[gnu::always_inline]] bool holds(Scanner::Reader& reader, std::uint32_t guard, std::uint32_t position,
                                    std::uint32_t last_child) {
    if (queries_[guard].id != kNone) return scanner_.holds(reader, queries_[guard], position);
    const bool verdict = holds(guard, position, last_child);
    reader = scanner_.reader();
    return verdict;
  }

  bool holds(std::uint32_t guard, std::uint32_t position, std::uint32_t last_child);

  std::uint32_t column(std::uint32_t position);

 private:
  struct Known {
    std::uint32_t position = kNone;
    std::uint32_t column = 0;
  };

  std::uint32_t find_column(std::uint32_t position);
  [[nodiscard]] std::uint32_t count_on(std::uint32_t column, std::uint32_t from, std::uint32_t to) const;

  const Lowered& grammar_;
  Scanner& scanner_;
  std::vector<Scanner::Query> queries_;  // by text guard, once it is needed
  std::string_view text_;
  std::array<Known, 256> recent_;
  std::vector<std::uint32_t> milestones_;  // columns at regular offsets, made only for long lines
};

}  // namespace coppice::internal
