// An ambiguous FlatTree as a graph of parts and wholes, for work from the leaves up.
//
// The parts of a node are its children. The first reference that is met to a range is its *original*, and has
// the range's siblings as parts; any other has the original as its one part. So the graph is no larger than
// the array, and only an original can be a part of more than one whole.
#pragma once

#include <cstdint>
#include <vector>

#include "forest/children.hpp"

namespace coppice::internal {

// Takes linear time and 20 bytes for each entry of the array.
class PartGraph {
 public:
  explicit PartGraph(const FlatTree& tree);

  // The node itself, unless it is a further reference to a range.
  [[nodiscard]] std::uint32_t original(std::uint32_t index) const;
  // How many references stand for the same range as this original.
  [[nodiscard]] std::uint32_t users(std::uint32_t original) const;
  [[nodiscard]] bool is_shared(std::uint32_t original) const { return next_user_[original] != kNoNode; }

  template <typename Visit>
  void for_each_part(std::uint32_t index, Visit visit) const {
    if (const std::uint32_t first = original(index); first != index) {
      visit(first);
    } else {
      for_each_sibling(tree_, siblings_under(tree_, index), visit);
    }
  }

  // Each node after all its parts. Leaves out the nodes from which a cycle can be reached.
  [[nodiscard]] std::vector<std::uint32_t> acyclic_order() const { return order(false); }
  // Each node after all its parts, but an ambiguity after just one: that reading ends in leaves.
  [[nodiscard]] std::vector<std::uint32_t> grounded_order() const { return order(true); }

 private:
  static constexpr std::uint32_t kNoNode = UINT32_MAX;

  [[nodiscard]] std::vector<std::uint32_t> order(bool one_reading_is_enough) const;

  const FlatTree& tree_;
  std::vector<std::uint32_t> whole_;
  std::vector<std::uint32_t> part_count_;
  std::vector<std::uint32_t> next_user_;        // links the references to one range, from the original
  std::vector<std::uint32_t> original_by_end_;  // ranges that end alike are equal
  std::vector<std::uint32_t> without_parts_;
};

}  // namespace coppice::internal
