// A hash map from four numbers to one, which empties in constant time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace coppice::internal {

inline std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t value) {
  const std::uint64_t product = (hash ^ value) * 0x9E3779B97F4A7C15ULL;
  return product ^ (product >> 32U);
}

struct Key {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0;
  std::uint32_t d = 0;

  [[nodiscard]] std::uint64_t hash() const {
    return mix_hash(mix_hash(0, std::uint64_t{a} << 32U | b), std::uint64_t{c} << 32U | d);
  }
  friend bool operator==(const Key&, const Key&) = default;
};

struct NumbersHash {
  std::size_t operator()(const std::vector<std::uint32_t>& numbers) const {
    std::uint64_t hash = numbers.size();
    for (const std::uint32_t number : numbers) hash = mix_hash(hash, number);
    return hash;
  }
};

// Open addressing; a slot is in use if it bears the current stamp.
class KeyMap {
 public:
  // The value for `key`, and whether that is the given one, just added.
  std::pair<std::uint32_t, bool> try_add(const Key& key, std::uint32_t value) {
    if (8 * (size_ + 1) > 5 * slots_.size()) grow();
    Slot& slot = slots_[locate(key)];
    if (slot.stamp == stamp_) return {slot.value, false};
    slot = {key, value, stamp_};
    ++size_;
    return {value, true};
  }
  bool add(const Key& key) { return try_add(key, 0).second; }
  // Valid until the next addition.
  [[nodiscard]] const std::uint32_t* find(const Key& key) const {
    if (size_ == 0) return nullptr;
    const Slot& slot = slots_[locate(key)];
    return slot.stamp == stamp_ ? &slot.value : nullptr;
  }
  void clear() {
    if (size_ == 0) return;
    size_ = 0;
    if (++stamp_ == 0) *this = KeyMap();
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return slots_.size() * sizeof(Slot); }

 private:
  struct Slot {
    Key key;
    std::uint32_t value = 0;
    std::uint32_t stamp = 0;
  };

  [[nodiscard]] std::size_t locate(const Key& key) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t i = key.hash() & mask;
    while (slots_[i].stamp == stamp_ && slots_[i].key != key) i = (i + 1) & mask;
    return i;
  }
  [[gnu::noinline]] void grow() {
    const std::vector<Slot> old =
        std::exchange(slots_, std::vector<Slot>(slots_.empty() ? 64 : 2 * slots_.size()));
    for (const Slot& slot : old) {
      if (slot.stamp == stamp_) slots_[locate(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
  std::uint32_t stamp_ = 1;
};

}  // namespace coppice::internal
