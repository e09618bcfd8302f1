// Which stretches of a text an edit has left as they were.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace coppice::internal {

// [old_start, old_end) of the old text is now at new_start.
struct KeptText {
  std::uint32_t old_start = 0;
  std::uint32_t old_end = 0;
  std::uint32_t new_start = 0;

  [[nodiscard]] std::uint32_t new_end() const { return new_start + (old_end - old_start); }
  // To add to an old offset. It may wrap around.
  [[nodiscard]] std::uint32_t shift() const { return new_start - old_start; }
};

// In order, with an edit between any two. The first starts both texts and the last ends them; any may be
// empty.
using EditMap = std::vector<KeptText>;

}  // namespace coppice::internal
