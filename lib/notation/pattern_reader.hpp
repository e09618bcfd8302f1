// Patterns, by recursive descent. Whether a form may stand where it does is left to the checks.
#pragma once

#include <cstdint>
#include <vector>

#include "notation/lexeme_stream.hpp"
#include "notation/pattern.hpp"

namespace coppice::internal {

class PatternReader {
 public:
  explicit PatternReader(LexemeStream& in) : in_(in) {}

  Pattern choice();
  std::vector<Pattern> alternatives();
  Pattern sequence();
  Pattern primary();

 private:
  [[nodiscard]] bool sees_item() const;
  Pattern item();
  Pattern prefixed();
  Pattern repeated();
  void read_counts(Pattern& repeat);
  std::uint32_t count();
  Pattern parenthesized();
  Pattern list();
  Pattern column_guard();
  Pattern word();
  Pattern wrap(Pattern::Kind kind, Place start, Pattern child);
  void check_depth(std::uint32_t depth, Place place) const;

  LexemeStream& in_;
  std::uint32_t nesting_ = 0;
};

}  // namespace coppice::internal
