// A value that is made by the first thread that asks for it.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>

namespace coppice::internal {

template <typename T>
class Lazy {
 public:
  // `make` gives a std::unique_ptr<T>. If it throws, the next call tries again.
  template <typename Make>
  const T& get(Make make) const {
    if (const T* const made = peek()) return *made;
    const std::lock_guard lock(mutex_);
    if (!value_) value_ = make();
    made_.store(value_.get(), std::memory_order_release);
    return *value_;
  }

  // Null until it is made.
  [[nodiscard]] const T* peek() const { return made_.load(std::memory_order_acquire); }

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<T> value_;
  mutable std::atomic<const T*> made_ = nullptr;
};

}  // namespace coppice::internal
