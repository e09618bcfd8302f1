// Finds the equal of a value among those that someone keeps in an array, with no second copy of any.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace coppice::internal {

// Open addressing, with 8 bytes a slot.
class IndexSet {
 public:
  // The index of a value with this hash that `is_equal` takes. If there is none, adds `index` and gives it.
  std::uint32_t find_or_add(std::uint64_t hash, std::uint32_t index, auto is_equal) {
    if (4 * (size_ + 1) > 3 * slots_.size()) grow();
    const auto tag = static_cast<std::uint32_t>(hash) | kUsed;
    Slot& slot = probe(tag, is_equal);
    if (slot.tag == 0) {
      slot = {tag, index};
      ++size_;
    }
    return slot.index;
  }

 private:
  static constexpr std::uint32_t kUsed = 0x8000'0000;
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t index = 0;
  };

  Slot& probe(std::uint32_t tag, auto is_equal) {
    for (std::size_t i = tag;; ++i) {
      Slot& slot = slots_[i & (slots_.size() - 1)];
      if (slot.tag == 0 || (slot.tag == tag && is_equal(slot.index))) return slot;
    }
  }

  void grow() {
    const std::vector<Slot> old =
        std::exchange(slots_, std::vector<Slot>(slots_.empty() ? 64 : 2 * slots_.size()));
    for (const Slot slot : old) {
      if (slot.tag != 0) probe(slot.tag, [](std::uint32_t) { return false; }) = slot;
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
};

}  // namespace coppice::internal
