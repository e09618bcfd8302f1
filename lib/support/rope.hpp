// An immutable sequence whose slices and joins share their items, and all but a few of their nodes.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

#include "support/key_map.hpp"

namespace coppice::internal {

// A treap, so each call takes logarithmic time and stack. An item has `totals`, which add up with `+`, and
// whose `count` is 1. A search's test is asked about runs of items, and says whether one of them may pass.
template <typename Item>
class Rope {
 public:
  using Totals = decltype(Item::totals);
  struct Found {
    const Item* item = nullptr;  // if there is none, `before` is all
    Totals before{};
  };

  Rope() = default;
  explicit Rope(Item item) {
    static std::atomic<std::uint64_t> made = 0;
    *this = with({std::make_shared<const Item>(std::move(item)), mix_hash(mix_hash(1, ++made), 0)}, {}, {});
  }

  [[nodiscard]] Totals totals() const { return root_ ? root_->totals : Totals(); }
  [[nodiscard]] std::uint32_t size() const { return root_ ? root_->totals.count : 0; }

  [[nodiscard]] Rope slice(std::uint32_t begin, std::uint32_t end) const {
    if (begin >= end) return {};
    if (begin == 0 && end >= size()) return *this;
    const std::uint32_t own = root_->left.size();
    if (end <= own) return root_->left.slice(begin, end);
    if (begin > own) return root_->right.slice(begin - own - 1, end - own - 1);
    return with(root_->own, root_->left.slice(begin, own), root_->right.slice(0, end - own - 1));
  }

  friend Rope operator+(const Rope& a, const Rope& b) {
    if (!a.root_ || !b.root_) return a.root_ ? a : b;
    return a.root_->own.priority > b.root_->own.priority
               ? with(a.root_->own, a.root_->left, a.root_->right + b)
               : with(b.root_->own, a + b.root_->left, b.root_->right);
  }

  // The first from the index `from` on that passes `test(before, run)`.
  [[nodiscard]] Found first(std::uint32_t from, auto test) const {
    Found found;
    search(from, test, found);
    return found;
  }
  [[nodiscard]] Found at(std::uint32_t index) const {
    return first(index, [](const Totals&, const Totals&) { return true; });
  }

  // One more than the index of the last before `end` that passes `test(run)`, or 0.
  [[nodiscard]] std::uint32_t after_last(std::uint32_t end, auto test) const {
    if (!root_ || end == 0 || !test(root_->totals)) return 0;
    if (const std::uint32_t own = root_->left.size(); end > own) {
      const std::uint32_t right = root_->right.after_last(end - own - 1, test);
      if (right != 0 || test(root_->own.item->totals)) return own + 1 + right;
    }
    return root_->left.after_last(end, test);
  }

 private:
  struct Ranked {
    std::shared_ptr<const Item> item;
    std::uint64_t priority;
  };
  struct Node;

  static Rope with(const Ranked& own, Rope left, Rope right) {
    const Totals totals = left.totals() + own.item->totals + right.totals();
    Rope rope;
    rope.root_ = std::make_shared<const Node>(Node{totals, std::move(left), std::move(right), own});
    return rope;
  }

  bool search(std::uint32_t from, auto& test, Found& found) const {
    const auto passes = [&](const Totals& run) {
      if (found.before.count + run.count > from && test(found.before, run)) return true;
      found.before = found.before + run;
      return false;
    };
    if (!root_ || !passes(root_->totals)) return false;
    if (root_->left.search(from, test, found)) return true;
    if (!passes(root_->own.item->totals)) return root_->right.search(from, test, found);
    found.item = root_->own.item.get();
    return true;
  }

  std::shared_ptr<const Node> root_;
};

template <typename Item>
struct Rope<Item>::Node {
  Totals totals;
  Rope left;
  Rope right;
  Ranked own;
};

}  // namespace coppice::internal
