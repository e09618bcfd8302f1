// Decides the guards of syntax rules.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "automata/scanner.hpp"
#include "glr/columns.hpp"

namespace coppice::internal {

// The start of a phrase that began before the text did.
inline constexpr std::uint32_t kOutside = kNone - 1;

// The text guards that a state waits for at one place are decided by one scan.
struct TestedGuard {
  std::uint32_t id;
  std::uint32_t bit = 0;  // in the query's answer; 0 for a column guard
  Scanner::Query query{};

  [[nodiscard]] bool is_text() const { return bit != 0; }
};

class Guards {
 public:
  // What a column guard means at the end of the text.
  enum class End : std::uint8_t { of_input, unknown_column, known_column };

  Guards(const Lowered& grammar, Scanner& scanner)
      : grammar_(grammar), scanner_(scanner), queries_(grammar.guards.size(), {Dfa::kNoState, kNone}) {}

  // A guard holds if it asks for a column that is unknown: one before `first_known`, or that of kOutside.
  void set_text(std::string_view text, std::uint32_t first_known = 0, End end = End::of_input);

  // `last_child` is where the phrase before `position` starts.
  bool holds(std::uint32_t id, std::uint32_t position, std::uint32_t last_child);

  // What the last scan for text guards found. It must not outlast a checkpoint, since only a scan tells the
  // scanner's reach.
  struct Verdicts {
    std::uint32_t query = kNone;
    std::uint32_t position = 0;
    std::uint32_t bits = 0;
  };

  template <SkipLoop kSkip = nullptr>
  [[gnu::always_inline]] bool holds(Scanner::Reader& reader, Verdicts& last, const TestedGuard& guard,
                                    std::uint32_t position, std::uint32_t last_child) {
    if (!guard.is_text()) return column_holds(grammar_.guards[guard.id], position, last_child);
    if (last.query != guard.query.id || last.position != position)
      last = {guard.query.id, position, scanner_.verdicts<kSkip>(reader, guard.query, position)};
    return (last.bits & guard.bit) != 0;
  }

  Columns& columns() { return columns_; }

 private:
  [[gnu::always_inline]] bool column_holds(const Guard& guard, std::uint32_t position,
                                           std::uint32_t last_child) {
    if (position == size_ && end_ != End::known_column) [[unlikely]]
      return end_ == End::unknown_column || guard.kind == Guard::Kind::outdented;
    if (guard.children_before == 0) return guard.kind == Guard::Kind::aligned;
    if (last_child == kOutside || last_child < first_known_) return true;
    const std::uint32_t here = columns_.at(position);
    const std::uint32_t start = columns_.at(last_child);
    if (guard.kind == Guard::Kind::aligned) return here == start;
    return guard.kind == Guard::Kind::indented ? here > start : here < start;
  }

  const Lowered& grammar_;
  Scanner& scanner_;
  std::vector<Scanner::Query> queries_;  // by text guard, once it is needed
  Columns columns_;
  std::uint32_t size_ = 0;
  std::uint32_t first_known_ = 0;
  End end_ = End::of_input;
};

}  // namespace coppice::internal
