// A vector of plain values that grows with realloc and leaves new elements unwritten.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

#include "support/large_pages.hpp"
#include "support/warm_arena.hpp"

namespace coppice::internal {

// Large blocks grow by remapping, so the peak is the final size, not the old block plus the new one.
template <typename T>
class PodVector {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  PodVector() = default;
  // For a table that grows a little now and then for as long as it lasts. In the heap it would leave holes,
  // and keep those of others open. A block this large gets pages of its own, which are free until they are
  // touched.
  static PodVector lasting() {
    constexpr std::size_t kOwnPagesBytes = std::size_t{256} << 10U;
    PodVector table;
    table.reserve(kOwnPagesBytes / sizeof(T));
    return table;
  }
  PodVector(const PodVector&) = delete;
  PodVector& operator=(const PodVector&) = delete;
  PodVector(PodVector&& other) noexcept { swap(other); }
  PodVector& operator=(PodVector&& other) noexcept {
    swap(other);
    return *this;
  }
  ~PodVector() {
    if (arena_ != nullptr) {
      arena_->give_back(reinterpret_cast<char*>(data_), bytes());
    } else {
      std::free(data_);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] std::size_t bytes() const { return capacity_ * sizeof(T); }
  // Room that has not been touched takes no memory.
  [[nodiscard]] std::size_t used_bytes() const { return size_ * sizeof(T); }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  T* data() { return data_; }
  [[nodiscard]] const T* data() const { return data_; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  [[nodiscard]] const T* begin() const { return data_; }
  [[nodiscard]] const T* end() const { return data_ + size_; }
  T& operator[](std::size_t i) { return data_[i]; }
  const T& operator[](std::size_t i) const { return data_[i]; }
  T& back() { return data_[size_ - 1]; }
  [[nodiscard]] const T& back() const { return data_[size_ - 1]; }

  void push_back(T value) {
    if (size_ == capacity_) reserve(size_ + 1);
    data_[size_++] = value;
  }
  void append(const T* values, std::size_t count) {
    resize(size_ + count);
    std::copy_n(values, count, end() - count);
  }

  void pop_back() { --size_; }
  void clear() { size_ = 0; }
  void resize(std::size_t size) {
    reserve(size);
    size_ = size;
  }
  void reserve(std::size_t wanted) {
    if (wanted > capacity_) reallocate(std::max({wanted, capacity_ + capacity_ / 2, kSmallest}));
  }
  // For one that has no room yet. False if the arena is null or too full. It leaves the arena if it grows.
  bool borrow(WarmArena* arena, std::size_t least, std::size_t most) {
    static_assert(WarmArena::kGrain % sizeof(T) == 0);
    const std::span<char> block =
        arena == nullptr ? std::span<char>() : arena->take(least * sizeof(T), most * sizeof(T));
    if (block.empty()) return false;
    data_ = reinterpret_cast<T*>(block.data());
    capacity_ = block.size() / sizeof(T);
    arena_ = arena;
    return true;
  }
  [[nodiscard]] bool is_borrowed() const { return arena_ != nullptr; }
  void shrink_to_fit() {
    if (capacity_ > std::max(size_, kSmallest)) reallocate(std::max(size_, kSmallest));
  }

 private:
  static constexpr std::size_t kSmallest = 16;

  void swap(PodVector& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    std::swap(arena_, other.arena_);
  }
  [[gnu::noinline]] void reallocate(std::size_t capacity) {
    if (capacity > PTRDIFF_MAX / sizeof(T)) throw std::bad_alloc();
    if (arena_ != nullptr && capacity < capacity_) {
      arena_->give_back(reinterpret_cast<char*>(data_), bytes(), capacity * sizeof(T));
      capacity_ = capacity;
      return;
    }
    void* block = std::realloc(arena_ != nullptr ? nullptr : data_, capacity * sizeof(T));
    if (block == nullptr) throw std::bad_alloc();
    prefer_large_pages(block, capacity * sizeof(T));
    if (arena_ != nullptr) {
      std::memcpy(block, data_, bytes());
      std::exchange(arena_, nullptr)->give_back(reinterpret_cast<char*>(data_), bytes());
    }
    data_ = static_cast<T*>(block);
    capacity_ = capacity;
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  WarmArena* arena_ = nullptr;  // if the block is not from the heap
};

}  // namespace coppice::internal
