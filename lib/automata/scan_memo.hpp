// Where scans have got to from a state and a position without anything to report. With it, a text of many
// unclosed openers is read to its end a few times, and not once for each.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "support/index.hpp"
#include "support/key_map.hpp"

namespace coppice::internal {

class ScanMemo {
 public:
  struct Spot {
    std::uint32_t state;  // of the DFA, or `in_call` for the recognizer
    std::uint32_t position;
  };
  static std::uint32_t in_call(std::uint32_t rule) { return ~rule; }

  [[nodiscard]] std::optional<Spot> find(Spot from) const {
    const std::uint32_t* const known = numbers_.find({from.state, from.position});
    return known == nullptr ? std::nullopt : std::optional(ends_[*known]);
  }
  void add(Spot from, Spot end) {
    if (ends_.empty() || ends_.back().state != end.state || ends_.back().position != end.position)
      ends_.push_back(end);
    numbers_.try_add({from.state, from.position}, size32(ends_) - 1);
  }

  // A scan is here. Gives where it may go on from.
  Spot pass(Spot spot) {
    if (!open_.empty() && open_.back().position / kSpacing == spot.position / kSpacing) return spot;
    if (const std::optional<Spot> end = find(spot)) return *end;
    open_.push_back(spot);
    return spot;
  }
  // That scan has something to report here.
  void arrive(Spot end) {
    for (std::size_t i = 0; open_.size() > 1 && i < open_.size(); ++i) add(open_[i], end);
    open_.clear();
  }

  [[nodiscard]] std::size_t bytes() const { return numbers_.bytes() + ends_.size() * sizeof(Spot); }

 private:
  // Only a scan's first spot in each block of this many bytes is kept.
  static constexpr std::uint32_t kSpacing = 64;

  std::vector<Spot> open_;
  KeyMap numbers_;
  std::vector<Spot> ends_;
};

}  // namespace coppice::internal
