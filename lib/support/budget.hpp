// Counts the work and memory of one parse, and ends it at a limit.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

namespace coppice::internal {

struct LimitReached {
  enum class Kind : std::uint8_t { memory, work, cancelled, table };
  Kind kind;
};

class Budget {
 public:
  Budget() = default;
  Budget(std::uint64_t work, std::uint64_t memory, const std::atomic<bool>* cancel,
         std::uint64_t table = UINT64_MAX, const std::function<bool()>* poll = nullptr)
      : work_limit_(work), memory_limit_(memory), table_limit_(table), cancel_(cancel), poll_(poll) {}

  void spend(std::uint64_t steps) {
    work_ += steps;
    if (work_ >= next_check_) check();
  }
  [[nodiscard]] std::uint64_t spent() const { return work_; }

  void check_memory(std::uint64_t bytes) const {
    if (bytes > memory_limit_) throw LimitReached{LimitReached::Kind::memory};
  }
  void check_table(std::uint64_t bytes) const {
    if (bytes > table_limit_) throw LimitReached{LimitReached::Kind::table};
  }
  void check() {
    if (work_ > work_limit_) throw LimitReached{LimitReached::Kind::work};
    if ((cancel_ != nullptr && cancel_->load(std::memory_order_relaxed)) || (poll_ != nullptr && (*poll_)()))
      throw LimitReached{LimitReached::Kind::cancelled};
    next_check_ = work_ + kStepsBetweenChecks;
  }

 private:
  static constexpr std::uint64_t kStepsBetweenChecks = 1024;

  std::uint64_t work_ = 0;
  std::uint64_t next_check_ = 0;
  std::uint64_t work_limit_ = UINT64_MAX;
  std::uint64_t memory_limit_ = UINT64_MAX;
  std::uint64_t table_limit_ = UINT64_MAX;
  const std::atomic<bool>* cancel_ = nullptr;
  const std::function<bool()>* poll_ = nullptr;
};

}  // namespace coppice::internal
