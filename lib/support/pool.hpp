// Objects that are costly to warm up, lent to one thread at a time.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace coppice::internal {

template <typename T>
class Pool {
 public:
  // Runs `job` on an idle object that `fits`, or else on what `make` gives. It is kept for later if the job
  // does not throw and it says that it `is_worth_keeping`.
  auto lend(auto fits, auto make, auto job) const {
    std::unique_ptr<T> object;
    std::unique_lock lock(mutex_);
    while (!object && !idle_.empty()) {
      if (fits(*idle_.back())) object = std::move(idle_.back());
      idle_.pop_back();
    }
    lock.unlock();
    if (!object) object = make();
    auto result = job(*object);
    if (object->is_worth_keeping()) {
      lock.lock();
      idle_.push_back(std::move(object));
    }
    return result;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<T>> idle_;
};

}  // namespace coppice::internal
