// Hands the inputs that one thread finds to those that work on them, in order.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

#include "cli/inputs.hpp"

namespace coppice::cli {

class InputQueue {
 public:
  struct Numbered {
    std::size_t number;
    Input input;
  };

  void add(Input input) {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(std::move(input));
    changed_.notify_one();
  }

  // No more will come.
  void close() {
    const std::lock_guard lock(mutex_);
    is_closed_ = true;
    changed_.notify_all();
  }

  // Nor are those that wait wanted.
  void abandon() {
    const std::lock_guard lock(mutex_);
    waiting_.clear();
    is_closed_ = true;
    changed_.notify_all();
  }

  // Waits for the next one. Gives nothing after the last.
  std::optional<Numbered> take() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return is_closed_ || !waiting_.empty(); });
    if (waiting_.empty()) return std::nullopt;
    Numbered next{taken_++, std::move(waiting_.front())};
    waiting_.pop_front();
    return next;
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Input> waiting_;
  std::size_t taken_ = 0;
  bool is_closed_ = false;
};

}  // namespace coppice::cli
