#include "glr/checkpoints.hpp"

#include <algorithm>

namespace coppice::internal {

const FlatNode* field_witness(const FlatTree& tree, std::uint32_t begin, std::uint32_t end) {
  while (end > begin && tree.nodes[end - 1].type == kErrorType) --end;
  return end > begin ? &tree.nodes[end - 1] : nullptr;
}

void Checkpoints::restart() {
  history_ = {&work_.table.automaton(), {}, {}};
  last_repair_ = 0;
  lowest_mixed_ = kNone;
  add({});
}

// Whatever has been pushed since ends no earlier than the leaf that was on top.
std::uint32_t Checkpoints::unchanged_entries() const {
  const std::uint32_t leaf_end = history_.checkpoints.back().leaf_end;
  return static_cast<std::uint32_t>(
      std::ranges::lower_bound(work_.stack, leaf_end, {}, &StackEntry::position) - work_.stack.begin());
}

std::uint32_t Checkpoints::take() {
  // A way that died further on may yet be where the parse fails.
  if (work_.furthest_death >= work_.stack.back().position && work_.furthest_death != 0) return 1;
  const std::uint32_t kept = unchanged_entries();
  if (history_.checkpoints.back().is_mixed && lowest_mixed_ < kept) return 1;
  for (std::uint32_t i = kept; i < work_.stack.size(); ++i) {
    if (work_.table.naming(work_.stack[i].row) == Naming::mixed) return i - kept + 1;
  }
  add({.kept = kept});
  return 0;
}

void Checkpoints::take_after_repair() {
  const std::uint32_t kept = unchanged_entries();
  if (!history_.checkpoints.back().is_mixed || lowest_mixed_ >= kept) lowest_mixed_ = kNone;
  for (std::uint32_t i = kept; i < work_.stack.size() && lowest_mixed_ == kNone; ++i) {
    if (work_.table.naming(work_.stack[i].row) == Naming::mixed) lowest_mixed_ = i;
  }
  last_repair_ = history_.checkpoints.size();
  add({.kept = kept, .after_repair = true, .is_mixed = lowest_mixed_ != kNone});
}

void Checkpoints::add(Checkpoint checkpoint) {
  for (StackEntry entry : std::span(work_.stack.begin() + checkpoint.kept, work_.stack.end())) {
    entry.row = work_.table.header(entry.row).state;
    history_.entries.push_back(entry);
  }
  checkpoint.end_entry = size32(history_.entries);
  checkpoint.position = work_.stack.back().position;
  checkpoint.leaf_end = work_.leaf_end;
  checkpoint.ambiguities = work_.tree.ambiguities;
  checkpoint.reach = std::max(work_.scanner.take_reach(), checkpoint.position);
  history_.checkpoints.push_back(checkpoint);
}

void Checkpoints::go_back_before(std::uint32_t position) {
  std::vector<Checkpoint>& all = history_.checkpoints;
  std::size_t count = last_repair_ + 1;
  while (count < all.size() && all[count].reach < position) ++count;
  std::uint32_t intact = unchanged_entries();
  for (; all.size() > count; all.pop_back()) intact = std::min(intact, all.back().kept);
  history_.entries.resize(all.back().end_entry);
  go_to_last(intact);
}

void Checkpoints::go_to_last(std::uint32_t intact) {
  const Checkpoint& last = history_.checkpoints.back();
  PodVector<StackEntry>& stack = work_.stack;
  std::size_t index = history_.checkpoints.size() - 1;
  stack.resize(last.kept + history_.own_entries(index).size());
  for (std::uint32_t end = size32(stack); end > intact; --index) {
    const std::uint32_t kept = history_.checkpoints[index].kept;
    for (; end > std::max(kept, intact); --end) {
      stack[end - 1] = history_.own_entries(index)[end - 1 - kept];
      stack[end - 1].row = work_.table.row(stack[end - 1].row);
    }
  }
  work_.table.tokens(stack.back().row);
  work_.tree.nodes.resize(stack.back().nodes);
  work_.tree.ambiguities = last.ambiguities;
  work_.leaf_end = last.leaf_end;
  work_.furthest_death = 0;
  work_.scanner.take_reach();

  for (std::uint32_t i = std::max(intact, 1U); i < stack.size(); ++i) {
    const FlatNode* const witness = field_witness(work_.tree, stack[i - 1].nodes, stack[i].nodes);
    if (witness == nullptr || witness->field == 0 || work_.table.naming(stack[i].row) != Naming::open)
      continue;
    for (std::uint32_t end = stack[i].nodes; end > stack[i - 1].nodes;
         end -= 1 + work_.tree.nodes[end - 1].size) {
      work_.tree.nodes[end - 1].field = 0;
    }
  }
}

}  // namespace coppice::internal
