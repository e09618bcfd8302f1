#include "forest/part_graph.hpp"

#include <numeric>

namespace coppice::internal {

PartGraph::PartGraph(const FlatTree& tree)
    : tree_(tree),
      whole_(tree.nodes.size(), kNoWhole),
      part_count_(tree.nodes.size()),
      first_user_(tree.nodes.size() + 2) {
  std::vector<std::uint32_t> references;
  std::vector<std::uint32_t> pending{root_index(tree)};
  while (!pending.empty()) {
    const std::uint32_t index = pending.back();
    pending.pop_back();
    if (refers_to_siblings(tree.nodes[index])) {
      references.push_back(index);
      if (++first_user_[tree.nodes[index].end] > 1) {
        part_count_[index] = 1;
        continue;
      }
    }
    for_each_sibling(tree, siblings_under(tree, index), [&](std::uint32_t part) {
      whole_[part] = index;
      ++part_count_[index];
      pending.push_back(part);
    });
    if (part_count_[index] == 0) without_parts_.push_back(index);
  }
  group_users(references);
}

// A stable counting sort; `first_user_` comes in with the counts.
void PartGraph::group_users(const std::vector<std::uint32_t>& references) {
  std::partial_sum(first_user_.begin(), first_user_.end(), first_user_.begin());
  users_.resize(references.size());
  for (auto reference = references.rbegin(); reference != references.rend(); ++reference) {
    users_[--first_user_[tree_.nodes[*reference].end]] = *reference;
  }
}

template <typename Visit>
void PartGraph::for_each_whole(std::uint32_t index, Visit visit) const {
  if (whole_[index] != kNoWhole) visit(whole_[index]);
  if (const auto all = users(index); !all.empty() && all.front() == index) {
    for (const std::uint32_t user : all.subspan(1)) visit(user);
  }
}

// Depth first, which keeps neighbours in the array close in the order.
std::vector<std::uint32_t> PartGraph::acyclic_order() const {
  enum class State : std::uint8_t { unseen, begun, listed, cyclic };
  std::vector<State> states(tree_.nodes.size(), State::unseen);
  std::vector<std::uint32_t> order;
  std::vector<std::uint32_t> pending{root_index(tree_)};
  while (!pending.empty()) {
    const std::uint32_t index = pending.back();
    if (states[index] == State::unseen) {
      states[index] = State::begun;
      for_each_part(index, [&](std::uint32_t part) {
        if (states[part] == State::unseen) pending.push_back(part);
      });
      continue;
    }
    pending.pop_back();
    if (states[index] != State::begun) continue;
    bool ready = true;
    for_each_part(index, [&](std::uint32_t part) { ready = ready && states[part] == State::listed; });
    states[index] = ready ? State::listed : State::cyclic;
    if (ready) order.push_back(index);
  }
  return order;
}

// Breadth first from the leaves.
std::vector<std::uint32_t> PartGraph::grounded_order() const {
  std::vector<std::uint32_t> waiting = part_count_;
  std::vector<std::uint32_t> order = without_parts_;
  for (std::size_t done = 0; done < order.size(); ++done) {
    for_each_whole(order[done], [&](std::uint32_t whole) {
      if (waiting[whole] == 0) return;
      waiting[whole] = tree_.nodes[whole].type == kAmbiguityType ? 0 : waiting[whole] - 1;
      if (waiting[whole] == 0) order.push_back(whole);
    });
  }
  return order;
}

}  // namespace coppice::internal
