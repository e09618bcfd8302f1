#include "forest/count.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <utility>
#include <vector>

#include "forest/part_graph.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

using Number =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

// Holds each number only until its last use: a long chain of ambiguities would else take quadratic memory.
class Counter {
 public:
  Counter(const FlatTree& tree, const PartGraph& graph)
      : tree_(tree), graph_(graph), slot_of_(tree.nodes.size(), kOne) {
    slots_.push_back({1, 0});
  }

  void count(std::uint32_t index) {
    if (graph_.original(index) != index) return;  // it reads the original's number
    const bool sum = tree_.nodes[index].type == kAmbiguityType;
    Number total = sum ? 0 : 1;
    graph_.for_each_part(index, [&](std::uint32_t part) {
      const std::uint32_t slot = slot_of_[graph_.original(part)];
      if (sum) {
        total += slots_[slot].number;
      } else if (slot != kOne) {
        total *= slots_[slot].number;
      }
      release(slot);
    });
    if (total != 1)
      slot_of_[index] = hold({std::move(total), std::max<std::size_t>(graph_.users(index).size(), 1)});
  }

  [[nodiscard]] const Number& number(std::uint32_t index) const { return slots_[slot_of_[index]].number; }

 private:
  static constexpr std::uint32_t kOne = 0;  // the slot of all that is unambiguous

  struct Slot {
    Number number;
    std::size_t uses_left = 0;
  };

  std::uint32_t hold(Slot value) {
    if (free_.empty()) return append(slots_, std::move(value));
    const std::uint32_t slot = free_.back();
    free_.pop_back();
    slots_[slot] = std::move(value);
    return slot;
  }
  void release(std::uint32_t slot) {
    if (slot != kOne && --slots_[slot].uses_left == 0) free_.push_back(slot);
  }

  const FlatTree& tree_;
  const PartGraph& graph_;
  std::vector<std::uint32_t> slot_of_;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> free_;
};

}  // namespace

std::string count_derivations(const FlatTree& tree) {
  if (tree.nodes.empty()) return "0";
  if (!tree.is_ambiguous()) return "1";
  const PartGraph graph(tree);
  const std::vector<std::uint32_t> order = graph.acyclic_order();
  if (!graph.is_whole(order)) return "infinite";
  Counter counter(tree, graph);
  for (const std::uint32_t index : order) counter.count(index);
  return counter.number(root_index(tree)).str();
}

}  // namespace coppice::internal
