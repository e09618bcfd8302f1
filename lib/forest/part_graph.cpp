#include "forest/part_graph.hpp"

#include <utility>

namespace coppice::internal {
namespace {

bool refers_to_siblings(const FlatNode& node) {
  return node.type == kReferenceType && node.start < node.end;
}

}  // namespace

PartGraph::PartGraph(const FlatTree& tree)
    : tree_(tree),
      whole_(tree.nodes.size(), kNoNode),
      part_count_(tree.nodes.size()),
      next_user_(tree.nodes.size(), kNoNode),
      original_by_end_(tree.nodes.size() + 1, kNoNode) {
  std::vector<std::uint32_t> pending{root_index(tree)};
  while (!pending.empty()) {
    const std::uint32_t index = pending.back();
    pending.pop_back();
    if (refers_to_siblings(tree.nodes[index])) {
      std::uint32_t& first = original_by_end_[tree.nodes[index].end];
      if (first != kNoNode) {
        next_user_[index] = std::exchange(next_user_[first], index);
        part_count_[index] = 1;
        continue;
      }
      first = index;
    }
    for_each_sibling(tree, siblings_under(tree, index), [&](std::uint32_t part) {
      whole_[part] = index;
      ++part_count_[index];
      pending.push_back(part);
    });
    if (part_count_[index] == 0) without_parts_.push_back(index);
  }
}

std::uint32_t PartGraph::original(std::uint32_t index) const {
  const FlatNode& node = tree_.nodes[index];
  return refers_to_siblings(node) ? original_by_end_[node.end] : index;
}

std::uint32_t PartGraph::users(std::uint32_t original) const {
  std::uint32_t count = 0;
  for (std::uint32_t user = original; user != kNoNode; user = next_user_[user]) ++count;
  return count;
}

std::vector<std::uint32_t> PartGraph::order(bool one_reading_is_enough) const {
  std::vector<std::uint32_t> waiting = part_count_;
  std::vector<std::uint32_t> ready = without_parts_;
  const auto one_part_ready = [&](std::uint32_t whole) {
    if (waiting[whole] == 0) return;
    const bool enough = one_reading_is_enough && tree_.nodes[whole].type == kAmbiguityType;
    waiting[whole] = enough ? 0 : waiting[whole] - 1;
    if (waiting[whole] == 0) ready.push_back(whole);
  };
  for (std::size_t done = 0; done < ready.size(); ++done) {
    const std::uint32_t index = ready[done];
    if (whole_[index] != kNoNode) one_part_ready(whole_[index]);
    if (original(index) != index) continue;
    for (std::uint32_t user = next_user_[index]; user != kNoNode; user = next_user_[user])
      one_part_ready(user);
  }
  return ready;
}

}  // namespace coppice::internal
