// Columns as the column guards count them, in constant time even on one very long line.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "support/index.hpp"

namespace coppice::internal {

class Columns {
 public:
  void set_text(std::string_view text);
  // For a text whose lines before `origin` are missing. Of the first positions, the columns are given.
  void begin_at(std::uint32_t origin, std::uint32_t column, std::vector<std::uint32_t> first_columns);

  std::uint32_t at(std::uint32_t position) {
    Known& known = recent_[position % recent_.size()];
    if (known.position != position) known = {position, find(position)};
    return known.column;
  }

 private:
  struct Known {
    std::uint32_t position = kNone;
    std::uint32_t column = 0;
  };

  std::uint32_t find(std::uint32_t position);
  [[nodiscard]] std::uint32_t count_on(std::uint32_t column, std::uint32_t from, std::uint32_t to) const;

  std::string_view text_;
  std::uint32_t origin_ = 0;
  std::vector<std::uint32_t> first_columns_;
  std::array<Known, 256> recent_;
  std::vector<std::uint32_t> milestones_;  // columns at even steps from the origin, made only for long lines
};

}  // namespace coppice::internal
