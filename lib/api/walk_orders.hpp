// Two ways to list a subtree with each node before its children.
#pragma once

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <span>
#include <unordered_set>

#include "api/data.hpp"

namespace coppice::internal {

// Lists an array without references in pre-order, a batch at a time.
class PreOrder {
 public:
  void start(const FlatNode* array, const Node& top) {
    array_ = array;
    const auto index = static_cast<std::uint32_t>(top.id());
    end_ = index + 1;
    runs_.push_back({index - array[index].size, index + 1, static_cast<std::uint32_t>(top.start())});
  }

  // Empty at the end.
  std::span<const std::uint32_t> next() {
    if (runs_.empty()) return {};
    current_ = runs_.back();
    runs_.pop_back();
    count_ = current_.end - current_.begin;
    count_ <= kBatch ? list_all() : list_top();
    return {order_.data(), count_};
  }

  // Of a node in the last batch.
  void drop_descendants(std::uint32_t index) {
    while (!runs_.empty() && runs_.back().end <= index) runs_.pop_back();
  }

  // That follows from the last node before it that has a leaf: a leaf, or an ancestor.
  [[nodiscard]] std::uint32_t start_of_empty(std::uint32_t index) const {
    for (const auto* at = std::find(order_.data(), order_.data() + count_, index); at-- != order_.data();) {
      if (const FlatNode& before = array_[*at]; has_leaf(before))
        return before.size == 0 ? before.end : before.start;
    }
    return current_.start;
  }

  static constexpr std::uint32_t kBatch = 512;

 private:
  static constexpr std::size_t kFetchedAhead = 4096;

  // Siblings that fit in a batch, or one that does not.
  struct Run {
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t start;  // where the first sits if it has no leaf
  };

  // A node comes after its ancestors and all that lies before its first descendant. This has no branch that
  // depends on the shape of the tree, which a processor could not guess.
  void list_all() {
    std::array<std::uint32_t, kBatch> beginning_here;
    std::fill_n(beginning_here.begin(), count_, 0);
    const FlatNode* const nodes = array_ + current_.begin;
    const std::uint32_t base = current_.begin;
    // The processor would not fetch ahead for reads that go backward in short runs.
    const FlatNode* const ahead = array_ + std::min(base + kFetchedAhead, end_ - count_);
    std::size_t depth = 0;
#pragma GCC unroll 4
    for (std::size_t i = count_; i-- > 0;) {
      __builtin_prefetch(ahead + i, 0, 2);
      const std::size_t begin = i - nodes[i].size;
      order_[begin + depth] = base + static_cast<std::uint32_t>(i);
      ++beginning_here[begin];
      depth = depth + 1 - beginning_here[i];
    }
  }

  void list_top() {
    const std::uint32_t top = order_[0] = current_.end - 1;
    count_ = 1;
    const std::size_t later = runs_.size();
    for (std::uint32_t end = top; end > current_.begin;) {
      std::uint32_t begin = end - 1 - array_[end - 1].size;
      while (begin > current_.begin && end - begin + array_[begin - 1].size < kBatch)
        begin -= 1 + array_[begin - 1].size;
      runs_.push_back({begin, std::exchange(end, begin), 0});
    }
    std::uint32_t start = has_leaf(array_[top]) ? array_[top].start : current_.start;
    for (std::size_t i = runs_.size(); i-- > later;) {
      runs_[i].start = start;
      std::uint32_t end = runs_[i].end;
      while (end > runs_[i].begin && !has_leaf(array_[end - 1])) end -= 1 + array_[end - 1].size;
      if (end > runs_[i].begin) start = array_[end - 1].end;
    }
  }

  const FlatNode* array_ = nullptr;
  std::size_t end_ = 0;                           // of the subtree
  boost::container::small_vector<Run, 16> runs_;  // the next is last
  Run current_{};
  std::array<std::uint32_t, kBatch> order_;
  std::size_t count_ = 0;
};

// The same order for any tree, a step at a time.
class SteppedOrder {
 public:
  bool next(Node& node, bool skips_children) {
    if (!skips_children) push_children(node);
    while (!pending_.empty() && pending_.back().in_ambiguity &&
           !seen_.insert(pending_.back().node.id()).second)
      pending_.pop_back();
    if (pending_.empty()) return false;
    node = pending_.back().node;
    in_ambiguity_ = pending_.back().in_ambiguity;
    pending_.pop_back();
    return true;
  }

 private:
  struct Pending {
    Node node;
    bool in_ambiguity;
  };

  void push_children(Node node) {
    if (pending_.capacity() == 0 && Navigator::tree_of(node).stored.is_ambiguous()) seen_.insert(node.id());
    const std::vector<std::vector<Node>> runs = node.alternatives();
    for (auto run = runs.rbegin(); run != runs.rend(); ++run) {
      for (auto part = run->rbegin(); part != run->rend(); ++part) pending_.push_back({*part, true});
    }
    for (bool more = Navigator::to_child(node, Direction::backward, Leaves::all); more;
         more = Navigator::to_sibling(node, Direction::backward, Leaves::all))
      pending_.push_back({node, in_ambiguity_});
  }

  std::vector<Pending> pending_;  // the next is last
  bool in_ambiguity_ = false;
  std::unordered_set<std::size_t> seen_;
};

}  // namespace coppice::internal
