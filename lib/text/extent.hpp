// The size of a text in lines and in each unit, and the way from such a size back to an offset.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "coppice/diagnostic.hpp"

namespace coppice::internal {

struct Lengths {
  std::array<std::uint32_t, 3> by_unit{};

  std::uint32_t operator[](Unit unit) const { return by_unit[static_cast<std::size_t>(unit)]; }
  Lengths operator+(const Lengths& other) const {
    return {{by_unit[0] + other.by_unit[0], by_unit[1] + other.by_unit[1], by_unit[2] + other.by_unit[2]}};
  }
};

struct Extent {
  Lengths length;
  std::uint32_t line_breaks = 0;
  Lengths last_line;

  [[nodiscard]] std::uint32_t bytes() const { return length[Unit::bytes]; }
  // Of the end.
  [[nodiscard]] Position position(Unit unit) const { return {line_breaks + 1, last_line[unit] + 1}; }
  Extent operator+(const Extent& next) const {
    return {length + next.length, line_breaks + next.line_breaks,
            next.line_breaks == 0 ? last_line + next.last_line : next.last_line};
  }
};

// Reads one byte past the end, to see whether a line feed follows a carriage return. A character counts
// where its first byte is.
Extent measure(std::string_view text);

// A place in a text, by a count of units from the start of the text or of a line.
struct TextGoal {
  Unit unit = Unit::bytes;
  std::size_t count = 0;
  std::size_t line = 0;  // from 1; 0 to count from the start of the text

  [[nodiscard]] bool lies_before(const Extent& end) const {
    if (line == 0) return count < end.length[unit];
    return std::pair(line, count) <
           std::pair<std::size_t, std::size_t>(end.line_breaks + 1, end.last_line[unit]);
  }
};

// A short stretch of a text: the first before whose end some goal lies, or else the last.
struct TextPiece {
  Extent before;
  std::string_view text;

  // Of all the text up to this offset in it.
  [[nodiscard]] Extent extent_to(std::size_t offset) const {
    return before + measure(text.substr(0, offset - before.bytes()));
  }
  // The last offset that is not past the goal.
  [[nodiscard]] std::size_t offset_of(const TextGoal& goal) const;
};

}  // namespace coppice::internal
