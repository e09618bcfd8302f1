// An ambiguous FlatTree as a graph of parts and wholes, for work from the leaves up.
//
// The parts of a node are its children. The first reference that is met to a range is its *original*, and has
// the range's siblings as parts; any other has the original as its one part. So the graph is no larger than
// the array, and only an original can be a part of more than one whole.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "forest/children.hpp"

namespace coppice::internal {

// Takes linear time and about 20 bytes for each entry of the array.
class PartGraph {
 public:
  explicit PartGraph(const FlatTree& tree);

  // The node itself, unless it is a further reference to a range.
  [[nodiscard]] std::uint32_t original(std::uint32_t index) const {
    const auto all = users(index);
    return all.empty() ? index : all.front();
  }
  // For a reference to a range that is not empty, all references to it, the original first.
  [[nodiscard]] std::span<const std::uint32_t> users(std::uint32_t index) const {
    const FlatNode& node = tree_.nodes[index];
    if (!refers_to_siblings(node)) return {};
    return {users_.data() + first_user_[node.end], users_.data() + first_user_[node.end + 1]};
  }
  [[nodiscard]] bool is_shared(std::uint32_t index) const { return users(index).size() > 1; }

  template <typename Visit>
  void for_each_part(std::uint32_t index, Visit visit) const {
    if (const std::uint32_t first = original(index); first != index) {
      visit(first);
    } else {
      for_each_sibling(tree_, siblings_under(tree_, index), visit);
    }
  }

  // Each node after all its parts. Leaves out the nodes from which a cycle can be reached.
  [[nodiscard]] std::vector<std::uint32_t> acyclic_order() const;
  [[nodiscard]] bool is_whole(const std::vector<std::uint32_t>& order) const {
    return !order.empty() && order.back() == root_index(tree_);
  }
  // Each node after all its parts, but an ambiguity after just one: its lowest reading, which ends in leaves.
  [[nodiscard]] std::vector<std::uint32_t> grounded_order() const;

 private:
  static constexpr std::uint32_t kNoWhole = UINT32_MAX;

  static bool refers_to_siblings(const FlatNode& node) {
    return node.type == kReferenceType && node.start < node.end;
  }
  void group_users(const std::vector<std::uint32_t>& references);
  template <typename Visit>
  void for_each_whole(std::uint32_t index, Visit visit) const;

  const FlatTree& tree_;
  std::vector<std::uint32_t> whole_;
  std::vector<std::uint32_t> part_count_;
  std::vector<std::uint32_t> users_;       // the references, grouped by range
  std::vector<std::uint32_t> first_user_;  // by the end of a range, since ranges that end alike are equal
  std::vector<std::uint32_t> without_parts_;
};

}  // namespace coppice::internal
