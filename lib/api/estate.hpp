// The buffers that a reparsed tree leaves behind when it is freed. They already hold all that lies before its
// successor's edit, so the next reparse copies only the rest.
#pragma once

#include <memory>
#include <mutex>

#include "forest/flat_tree.hpp"

namespace coppice::internal {

template <typename T>
class Leftover {
 public:
  void leave(PodVector<T> buffer) {
    const std::lock_guard lock(mutex_);
    buffer_ = std::move(buffer);
  }

  // With at most `size` elements. Empty unless it has been left, and not yet taken.
  PodVector<T> take(std::size_t size) {
    const std::lock_guard lock(mutex_);
    buffer_.resize(std::min(size, buffer_.size()));
    return std::move(buffer_);
  }

 private:
  std::mutex mutex_;
  PodVector<T> buffer_;
};

struct Estate {
  Leftover<char> text;
  Leftover<FlatNode> nodes;
};

// A tree's claim on the estate of the tree that it was reparsed from.
struct Claim {
  std::shared_ptr<Estate> estate;
  std::size_t same_bytes = 0;  // at the start of both
  std::size_t same_nodes = 0;
};

}  // namespace coppice::internal
