#include "forest/difference.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// Goes down both trees from the root, pairing children that overlap and are alike.
class Differ {
 public:
  Differ(const FlatTree& old_tree, const FlatTree& new_tree, const Vocabulary& vocabulary,
         const EditMap& edits, std::vector<TextSpan>& spans)
      : old_(old_tree),
        new_(new_tree),
        vocabulary_(vocabulary),
        edits_(edits),
        comparisons_left_(4 * old_tree.nodes.size()),
        spans_(spans) {}

  // Compares what is under the last `tops` nodes of each.
  void run(std::uint32_t tops) {
    for (std::uint32_t i = 0; i < tops; ++i) pairs_.emplace_back(root_index(old_) - i, root_index(new_) - i);
    while (!pairs_.empty()) {
      const auto [old_parent, new_parent] = pairs_.back();
      pairs_.pop_back();
      list_children(old_, old_parent, olds_);
      list_children(new_, new_parent, news_);
      compare_children(olds_, news_);
    }
  }

 private:
  // Those with a leaf, the first last.
  static void list_children(const FlatTree& tree, std::uint32_t parent, std::vector<Child>& list) {
    list.clear();
    ChildLister(tree).append({.index = parent}, list);
    std::erase_if(list, [&](const Child& child) { return !has_leaf(tree.nodes[child.index]); });
  }

  void compare_children(std::vector<Child>& olds, std::vector<Child>& news) {
    while (!olds.empty() && !news.empty()) {
      const Child old_child = olds.back();
      const Child new_child = news.back();
      const FlatNode& now = new_.nodes[new_child.index];
      const TextSpan then = moved(old_.nodes[old_child.index]);
      const bool overlap = then.start < now.end && now.start < then.end;
      if (overlap && is_same_kind(old_.nodes[old_child.index].type, now.type) &&
          old_child.field == new_child.field) {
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

  // The alternatives of a kind have a type each.
  [[nodiscard]] bool is_same_kind(std::uint16_t a, std::uint16_t b) const {
    const NodeType& first = vocabulary_.types[a];
    const NodeType& second = vocabulary_.types[b];
    return a == b ||
           (std::min(a, b) > kErrorType && !first.leaf && !second.leaf && first.kind == second.kind);
  }

  void compare_pair(std::uint32_t old_index, std::uint32_t new_index, TextSpan then) {
    const FlatNode& now = new_.nodes[new_index];
    if (now.type == kPlaceholderType) return;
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
  const Vocabulary& vocabulary_;
  const EditMap& edits_;
  std::size_t comparisons_left_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs_;
  std::vector<Child> olds_;
  std::vector<Child> news_;
  std::vector<TextSpan>& spans_;
};

std::vector<TextSpan> merged_with_insertions(std::vector<TextSpan> spans, const EditMap& edits) {
  for (std::size_t i = 1; i < edits.size(); ++i) {
    if (edits[i - 1].new_end() < edits[i].new_start)
      spans.push_back({edits[i - 1].new_end(), edits[i].new_start});
  }
  std::ranges::sort(spans, {}, &TextSpan::start);
  std::vector<TextSpan> merged;
  for (const TextSpan span : spans) {
    if (merged.empty() || merged.back().end < span.start) merged.push_back(span);
    merged.back().end = std::max(merged.back().end, span.end);
  }
  return merged;
}

}  // namespace

std::vector<TextSpan> changed_spans(const FlatTree& old_tree, const FlatTree& new_tree,
                                    const Vocabulary& vocabulary, const EditMap& edits) {
  std::vector<TextSpan> spans;
  Differ(old_tree, new_tree, vocabulary, edits, spans).run(1);
  return merged_with_insertions(std::move(spans), edits);
}

// After replaced chunks the two stacks agree, so all that becomes of an entry is the same in both trees.
std::vector<TextSpan> changed_spans(const Chunks& old_tree, const Chunks& new_tree,
                                    const std::vector<Replaced>& replaced, const Vocabulary& vocabulary,
                                    const EditMap& edits) {
  std::vector<TextSpan> spans;
  for (const Replaced& chunks : replaced) {
    const JoinedChunks before = join_chunks(old_tree, chunks.before);
    const JoinedChunks after = join_chunks(new_tree, chunks.after);
    Differ(before.tree, after.tree, vocabulary, edits, spans).run(after.tops);
  }
  return merged_with_insertions(std::move(spans), edits);
}

}  // namespace coppice::internal
