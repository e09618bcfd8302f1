#include "glr/checkpoints.hpp"

#include <algorithm>

namespace coppice::internal {

void Checkpoints::clear(std::size_t expected) {
  constexpr std::size_t kEntriesEach = 8;
  has_repairs_ = false;
  history_.checkpoints.reserve(expected);
  history_.entries.reserve(kEntriesEach * expected);
}

void Checkpoints::restart() {
  history_.checkpoints.clear();
  history_.entries.clear();
  history_.automaton = &work_.table.automaton();
  last_repair_ = 0;
  work_.table.tokens(work_.stack.back().row);
  work_.furthest_death = 0;
  add({});
}

void Checkpoints::restart_from(SavedStack& stack, std::uint32_t leaf_end) {
  work_.tree.clear();
  write_placeholders(stack, leaf_end, work_.tree);
  work_.tree.placeholders = size32(work_.tree.nodes);
  work_.stack.clear();
  for (const SavedEntry& entry : stack)
    work_.stack.push_back({work_.table.row(entry.state), entry.position, entry.traits, entry.nodes});
  work_.leaf_end = leaf_end;
  restart();
}

// Whatever has been pushed since ends no earlier than the leaf that was on top.
std::uint32_t Checkpoints::unchanged_entries() const {
  return static_cast<std::uint32_t>(
      std::ranges::lower_bound(work_.stack, last().leaf_end, {}, &StackEntry::position) -
      work_.stack.begin());
}

bool Checkpoints::take() {
  // A way that died further on may yet be where the parse fails.
  if (work_.furthest_death >= work_.stack.back().position && work_.furthest_death != 0) return false;
  add({.kept = unchanged_entries()});
  return true;
}

void Checkpoints::take_after_repair() {
  has_repairs_ = true;
  last_repair_ = history_.checkpoints.size();
  add({.kept = unchanged_entries(), .after_repair = true});
}

void Checkpoints::take_last(bool after_repair) {
  work_.stack.clear();
  work_.leaf_end = size32(work_.text);
  add({.after_repair = after_repair});
}

void Checkpoints::add(Checkpoint checkpoint) {
  for (const StackEntry& entry : std::span(work_.stack.begin() + checkpoint.kept, work_.stack.end()))
    history_.entries.push_back(
        {work_.table.header(entry.row).state, entry.position, entry.traits, entry.nodes});
  checkpoint.end_entry = size32(history_.entries);
  checkpoint.position = work_.stack.empty() ? work_.leaf_end : work_.stack.back().position;
  checkpoint.leaf_end = work_.leaf_end;
  checkpoint.ambiguities = work_.tree.ambiguities;
  checkpoint.late_fields = size32(work_.tree.late_fields);
  checkpoint.reach = std::max(work_.scanner.take_reach(), checkpoint.position);
  history_.checkpoints.push_back(checkpoint);
  work_.tree.sealed = size32(work_.tree.nodes);
}

History Checkpoints::release() {
  history_.late_fields = std::exchange(work_.tree.late_fields, {});
  return std::move(history_);
}

std::uint32_t Checkpoints::reach_since_repair() const {
  std::uint32_t reach = 0;
  for (const Checkpoint& checkpoint : std::span(history_.checkpoints).subspan(last_repair_ + 1))
    reach = std::max(reach, checkpoint.reach);
  return reach;
}

void Checkpoints::go_back_before(std::uint32_t position) {
  std::vector<Checkpoint>& all = history_.checkpoints;
  std::size_t count = last_repair_ + 1;
  while (count < all.size() && all[count].reach < position) ++count;
  std::uint32_t intact = unchanged_entries();
  for (; all.size() > count; all.pop_back()) intact = std::min(intact, all.back().kept);
  history_.entries.resize(last().end_entry);

  PodVector<StackEntry>& stack = work_.stack;
  std::size_t index = all.size() - 1;
  stack.resize(last().kept + history_.own_entries(index).size());
  for (std::uint32_t end = size32(stack); end > intact; --index) {
    for (const std::uint32_t kept = all[index].kept; end > std::max(kept, intact); --end) {
      const SavedEntry& entry = history_.own_entries(index)[end - 1 - kept];
      stack[end - 1] = {work_.table.row(entry.state), entry.position, entry.traits, entry.nodes};
    }
  }
  work_.table.tokens(stack.back().row);
  work_.tree.sealed = stack.back().nodes;
  work_.tree.nodes.resize(stack.back().nodes);
  work_.tree.ambiguities = last().ambiguities;
  work_.tree.late_fields.resize(last().late_fields);
  work_.leaf_end = last().leaf_end;
  work_.furthest_death = 0;
  work_.scanner.take_reach();
}

void Checkpoints::forget_after(std::uint32_t node) {
  while (history_.entries.back().nodes > node) {
    history_.checkpoints.pop_back();
    history_.entries.resize(last().end_entry);
  }
  PodVector<LateField>& late = work_.tree.late_fields;
  const auto is_after = [&](const LateField& field) { return field.end > node; };
  late.resize(static_cast<std::size_t>(std::remove_if(late.begin(), late.end(), is_after) - late.begin()));
}

}  // namespace coppice::internal
