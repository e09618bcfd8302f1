// Where the DFA has got to from a row and a position without anything to report. With these, a text of many
// unclosed openers is read to its end a few times, and not once for each.
#pragma once

#include <cstdint>
#include <vector>

#include "support/index.hpp"
#include "support/key_map.hpp"

namespace coppice::internal {

class Shortcuts {
 public:
  struct Spot {
    std::uint32_t row;
    std::uint32_t position;
  };

  // The scan is here. Gives where it may go on from.
  Spot pass(Spot spot) {
    if (!open_.empty() && open_.back().position / kSpacing == spot.position / kSpacing) return spot;
    if (const std::uint32_t* const known = numbers_.find({spot.row, spot.position})) return ends_[*known];
    open_.push_back(spot);
    return spot;
  }

  // The scan has something to report here.
  void arrive(Spot end) {
    if (open_.size() > 1) {
      const std::uint32_t number = append(ends_, end);
      for (const Spot spot : open_) numbers_.try_add({spot.row, spot.position}, number);
    }
    open_.clear();
  }

  [[nodiscard]] std::size_t bytes() const { return 2 * numbers_.size() * (sizeof(Key) + sizeof(Spot)); }

 private:
  // Only a scan's first spot in each block of this many bytes is kept.
  static constexpr std::uint32_t kSpacing = 64;

  std::vector<Spot> open_;
  KeyMap numbers_;
  std::vector<Spot> ends_;
};

}  // namespace coppice::internal
