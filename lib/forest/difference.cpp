#include "forest/difference.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// Goes down both trees from the root, pairing children that overlap and are alike.
class Differ {
 public:
  Differ(const FlatTree& old_tree, const FlatTree& new_tree, const EditMap& edits)
      : old_(old_tree), new_(new_tree), edits_(edits), comparisons_left_(4 * old_tree.nodes.size()) {}

  std::vector<TextSpan> run() {
    for (std::size_t i = 1; i < edits_.size(); ++i) mark({edits_[i - 1].new_end(), edits_[i].new_start});
    for (pairs_.emplace_back(root_index(old_), root_index(new_)); !pairs_.empty();) {
      const auto [old_parent, new_parent] = pairs_.back();
      pairs_.pop_back();
      compare_children(children(old_, old_parent), children(new_, new_parent));
    }
    std::ranges::sort(spans_, {}, &TextSpan::start);
    std::vector<TextSpan> merged;
    for (const TextSpan span : spans_) {
      if (merged.empty() || merged.back().end < span.start) merged.push_back(span);
      merged.back().end = std::max(merged.back().end, span.end);
    }
    return merged;
  }

 private:
  // Those with a leaf, the first last.
  static std::vector<Child> children(const FlatTree& tree, std::uint32_t parent) {
    std::vector<Child> list;
    ChildLister(tree).append({.index = parent}, list);
    std::erase_if(list, [&](const Child& child) { return !has_leaf(tree.nodes[child.index]); });
    return list;
  }

  void compare_children(std::vector<Child> olds, std::vector<Child> news) {
    while (!olds.empty() && !news.empty()) {
      const Child old_child = olds.back();
      const Child new_child = news.back();
      const FlatNode& now = new_.nodes[new_child.index];
      const TextSpan then = moved(old_.nodes[old_child.index]);
      const bool overlap = then.start < now.end && now.start < then.end;
      if (overlap && old_.nodes[old_child.index].type == now.type && old_child.field == new_child.field) {
        compare_pair(old_child.index, new_child.index, then);
        olds.pop_back();
        news.pop_back();
      } else if (then.end <= now.end) {
        mark(then);
        olds.pop_back();
      } else {
        mark({now.start, now.end});
        news.pop_back();
      }
    }
    for (const Child& child : olds) mark(moved(old_.nodes[child.index]));
    for (const Child& child : news) mark({new_.nodes[child.index].start, new_.nodes[child.index].end});
  }

  void compare_pair(std::uint32_t old_index, std::uint32_t new_index, TextSpan then) {
    const FlatNode& now = new_.nodes[new_index];
    if (now.type == kAmbiguityType || now.size == 0) {
      if (then.start != now.start || then.end != now.end ||
          (now.size != 0 && !is_untouched(old_.nodes[old_index]))) {
        mark({std::min(then.start, now.start), std::max(then.end, now.end)});
      }
      return;
    }
    mark({std::min(then.start, now.start), std::max(then.start, now.start)});
    mark({std::min(then.end, now.end), std::max(then.end, now.end)});
    if (!is_copy(old_index, new_index)) pairs_.emplace_back(old_index, new_index);
  }

  // Only saves time, and is given up before it could take more than it saves.
  bool is_copy(std::uint32_t old_index, std::uint32_t new_index) {
    const FlatNode& top = old_.nodes[old_index];
    if (top.size != new_.nodes[new_index].size || top.size > comparisons_left_ || !is_untouched(top))
      return false;
    comparisons_left_ -= top.size;
    const std::uint32_t shift = stretch_at(top.start).shift();
    return std::equal(&top - top.size, &top, &new_.nodes[new_index] - top.size,
                      [&](const FlatNode& a, const FlatNode& b) {
                        return a.type == b.type && a.type != kReferenceType && a.field == b.field &&
                               a.size == b.size && a.start + shift == b.start && a.end + shift == b.end;
                      });
  }

  // The first that ends after this old offset, or else the last.
  [[nodiscard]] const KeptText& stretch_at(std::uint32_t offset) const {
    return *std::partition_point(edits_.begin(), edits_.end() - 1,
                                 [&](const KeptText& kept) { return kept.old_end <= offset; });
  }

  [[nodiscard]] bool is_untouched(const FlatNode& old) const {
    const KeptText& kept = stretch_at(old.start);
    return kept.old_start <= old.start && old.end <= kept.old_end;
  }

  // An end that lay in replaced text moves to the end of what replaced it.
  [[nodiscard]] TextSpan moved(const FlatNode& old) const {
    const KeptText& first = stretch_at(old.start);
    const KeptText& last = stretch_at(old.end - 1);
    const std::uint32_t start =
        old.start >= first.old_start ? old.start + first.shift() : (&first - 1)->new_end();
    return {start, std::max(old.end, last.old_start) + last.shift()};
  }

  void mark(TextSpan span) {
    if (span.start < span.end) spans_.push_back(span);
  }

  const FlatTree& old_;
  const FlatTree& new_;
  const EditMap& edits_;
  std::size_t comparisons_left_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs_;
  std::vector<TextSpan> spans_;
};

}  // namespace

std::vector<TextSpan> changed_spans(const FlatTree& old_tree, const FlatTree& new_tree,
                                    const EditMap& edits) {
  return Differ(old_tree, new_tree, edits).run();
}

}  // namespace coppice::internal
