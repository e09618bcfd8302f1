// The actions of a table, in 16 bits each, with a column for each token class.
//
// All reductions before one token read one column. Rows are numbered as the text first needs them, so the
// common ones share cache lines.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "glr/action.hpp"
#include "support/key_map.hpp"
#include "support/pod_vector.hpp"

namespace coppice::internal {

class ActionCells {
 public:
  // The rare classes come last, and get no columns.
  explicit ActionCells(std::size_t token_classes, std::size_t rare_classes = 0)
      : starts_(token_classes + rare_classes), first_rare_(token_classes) {}

  // An action that needs more bits is unknown here, and only `find` has it.
  struct Column {
    const std::uint16_t* cells;
    [[nodiscard]] Action operator[](std::uint32_t row) const { return Action(cells[row]); }
  };
  // Valid until the next call that is not const.
  struct View {
    const std::uint16_t* cells;
    const std::uint32_t* starts;
    [[nodiscard]] Column column(std::uint32_t token_class) const { return {cells + starts[token_class]}; }
  };
  [[nodiscard]] View view() const { return {cells_.data(), starts_.data()}; }

  [[nodiscard]] Action find(std::uint32_t row, std::uint32_t token_class) const {
    if (const Action action = view().column(token_class)[row]; action != Action()) return action;
    const std::uint32_t* const bits = wide_.find({row, token_class});
    return bits == nullptr ? Action() : Action(*bits);
  }

  void set(std::uint32_t row, std::uint32_t token_class, Action action) {
    if (action.bits() <= UINT16_MAX && token_class < first_rare_) {
      if (starts_[token_class] == 0) add_column(token_class);
      cells_[starts_[token_class] + row] = static_cast<std::uint16_t>(action.bits());
    } else {
      wide_.try_add({row, token_class}, action.bits());
    }
  }

  void make_room_for(std::uint32_t row) {
    if (row < height_) return;
    // An odd number of cache lines, or all columns would compete for the same few sets.
    const std::size_t height = ((row + row / 8 + kLeastRoom) / kCellsInLine | 1U) * kCellsInLine;
    cells_.resize(columns_ * height);
    for (std::size_t column = columns_; column-- > 0;) {
      std::memmove(&cells_[column * height], &cells_[column * height_], height_ * sizeof(std::uint16_t));
      std::fill_n(&cells_[column * height + height_], height - height_, 0);
    }
    for (std::uint32_t& start : starts_)
      start = start == 0 ? 0 : static_cast<std::uint32_t>(start / height_ * height);
    height_ = height;
  }

  [[nodiscard]] std::size_t bytes() const { return cells_.used_bytes() + wide_.bytes(); }

 private:
  static constexpr std::size_t kCellsInLine = 32;
  static constexpr std::size_t kLeastRoom = 3 * kCellsInLine;

  void add_column(std::uint32_t token_class) {
    cells_.resize(cells_.size() + height_);
    std::fill_n(cells_.end() - height_, height_, 0);
    starts_[token_class] = static_cast<std::uint32_t>(columns_++ * height_);
  }

  std::vector<std::uint32_t> starts_;  // by class; those without a column share the first, which is empty
  std::size_t first_rare_;
  std::size_t columns_ = 1;
  std::size_t height_ = 0;
  PodVector<std::uint16_t> cells_ = PodVector<std::uint16_t>::lasting();
  KeyMap wide_;
};

}  // namespace coppice::internal
