// Which stretches of a text an edit has left as they were.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "support/pod_vector.hpp"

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

// All that it takes to make the new text from the old one.
struct TextEdits {
  EditMap kept;
  std::vector<std::string_view> inserted;  // after each kept stretch but the last

  [[nodiscard]] std::uint32_t new_size() const { return kept.back().new_end(); }

  // Appends [from, to) of the new text. `append_old(from, to, out)` does that for the old one.
  void append(std::uint32_t from, std::uint32_t to, PodVector<char>& out, auto append_old) const {
    for (std::size_t i = 0; from < to; ++i) {
      if (const std::uint32_t end = std::min(to, kept[i].new_end()); from < end) {
        append_old(from - kept[i].shift(), end - kept[i].shift(), out);
        from = end;
      }
      if (from == to || from >= kept[i + 1].new_start) continue;
      const std::string_view part = inserted[i].substr(from - kept[i].new_end(), to - from);
      out.append(part.data(), part.size());
      from += static_cast<std::uint32_t>(part.size());
    }
  }
};

}  // namespace coppice::internal
