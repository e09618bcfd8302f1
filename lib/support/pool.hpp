// Objects that are costly to warm up, lent to one thread at a time.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <thread>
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
    // The one that this thread had last is still in its core's cache.
    const auto own = std::ranges::find(idle_, std::this_thread::get_id(), &Idle::last_user);
    if (own != idle_.end()) std::swap(*own, idle_.back());
    while (!object && !idle_.empty()) {
      if (fits(*idle_.back().object)) object = std::move(idle_.back().object);
      idle_.pop_back();
    }
    lock.unlock();
    if (!object) object = make();
    auto result = job(*object);
    if (object->is_worth_keeping()) {
      lock.lock();
      idle_.push_back({std::move(object), std::this_thread::get_id()});
    }
    return result;
  }

 private:
  struct Idle {
    std::unique_ptr<T> object;
    std::thread::id last_user;
  };

  mutable std::mutex mutex_;
  mutable std::vector<Idle> idle_;
};

}  // namespace coppice::internal
