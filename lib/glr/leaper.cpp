#include "glr/leaper.hpp"

#include <algorithm>
#include <cstring>
#include <span>

namespace coppice::internal {
namespace {

// A guard looks back at one character, and `reach` is where the last character read begins.
constexpr std::uint32_t kLongestChar = 4;
constexpr std::uint32_t kNodesPerBlock = 128;

using NodeWords = std::uint32_t __attribute__((vector_size(sizeof(FlatNode))));

// Gives the bits of all the sizes together, which is at least the largest.
std::uint32_t copy_shifted(const FlatNode* from, std::uint32_t count, std::uint32_t shift, FlatNode* to) {
  const NodeWords added{0, shift, shift, 0};
  NodeWords all{};
#pragma GCC unroll 8
  for (std::uint32_t i = 0; i < count; ++i) {
    NodeWords words;
    std::memcpy(&words, from + i, sizeof words);
    all |= words;
    words += added;
    std::memcpy(to + i, &words, sizeof words);
  }
  return all[3];
}

// Gives the copies. The new history will be about as long as the old one, so it gets that room at once.
template <typename T>
std::span<T> append_from(const std::vector<T>& old, std::size_t begin, std::size_t end, std::vector<T>& to) {
  to.reserve(old.size() + old.size() / 16);
  to.insert(to.end(), old.data() + begin, old.data() + end);
  return std::span(to).last(end - begin);
}

}  // namespace

Leaper::Leaper(Workspace& work, Checkpoints& checkpoints, const EarlierParse& earlier)
    : work_(work), checkpoints_(checkpoints), old_(earlier), has_columns_(work.grammar.has_column_guards()) {
  old_columns_.set_text(earlier.text);
}

std::uint32_t Leaper::next_meeting(std::uint32_t position) {
  const std::vector<Checkpoint>& all = old_.history.checkpoints;
  for (; meeting_ + 1 < all.size(); ++meeting_) {
    const Checkpoint& old = all[meeting_];
    while (stretch_ + 1 < old_.edits.size() && old_.edits[stretch_].old_end <= old.position) ++stretch_;
    const KeptText& kept = old_.edits[stretch_];
    if (old.is_mixed || (stretch_ > 0 && old.leaf_end < kept.old_start + kLongestChar)) continue;
    if (old.position + kept.shift() >= std::max(position, not_before_)) return old.position + kept.shift();
  }
  return kNone;
}

void Leaper::meet() {
  const std::uint32_t position = work_.stack.back().position;
  if (next_meeting(position) != position) return;
  const std::size_t target = last_unharmed();
  // Comparing stacks takes a step for each entry, which the text until the next try pays for.
  not_before_ = position + size32(work_.stack);
  if (target == meeting_) return;
  follow_old_stack(meeting_);
  if (!stacks_agree()) return;
  if (checkpoints_.history().checkpoints.back().position == position || checkpoints_.take() == 0)
    leap(target);
}

void Leaper::follow_old_stack(std::size_t checkpoint) {
  for (; followed_ <= checkpoint; ++followed_) {
    const std::span<const StackEntry> own = old_.history.own_entries(followed_);
    old_stack_.resize(old_.history.checkpoints[followed_].kept);
    old_stack_.insert(old_stack_.end(), own.begin(), own.end());
  }
}

std::size_t Leaper::last_unharmed() const {
  const std::vector<Checkpoint>& all = old_.history.checkpoints;
  const std::uint32_t limit = stretch_ + 1 == old_.edits.size() ? kNone : old_.edits[stretch_].old_end;
  std::size_t last = meeting_;
  while (last + 1 < all.size() && !all[last + 1].after_repair && all[last + 1].reach + kLongestChar <= limit)
    ++last;
  return last;
}

bool Leaper::stacks_agree() {
  const PodVector<StackEntry>& stack = work_.stack;
  if (stack.size() != old_stack_.size()) return false;
  if (work_.leaf_end != old_.history.checkpoints[meeting_].leaf_end + old_.edits[stretch_].shift())
    return false;
  for (std::size_t i = stack.size(); i-- > 0;) {
    const StackEntry& now = stack[i];
    const StackEntry& then = old_stack_[i];
    if (work_.table.header(now.row).state != then.row || now.traits != then.traits) return false;
    if (has_columns_ && work_.guards.columns().at(now.position) != old_columns_.at(then.position))
      return false;
    if (i == 0) break;
    const StackEntry& now_below = stack[i - 1];
    const StackEntry& then_below = old_stack_[i - 1];
    if ((now.position == now_below.position) != (then.position == then_below.position) ||
        (now.nodes == now_below.nodes) != (then.nodes == then_below.nodes) ||
        (field_witness(work_.tree, now_below.nodes, now.nodes) == nullptr) !=
            (field_witness(old_.tree, then_below.nodes, then.nodes) == nullptr)) {
      return false;
    }
  }
  return true;
}

void Leaper::leap(std::size_t target) {
  const std::vector<Checkpoint>& all = old_.history.checkpoints;
  copy_nodes(old_.history.own_entries(target).back().nodes);
  const std::uint32_t intact = copy_history(target);

  // The entries that the leap reduces get the fields that they got then.
  for (std::uint32_t i = std::max(intact, 1U); i < work_.stack.size(); ++i) {
    const FlatNode* const witness = field_witness(old_.tree, old_stack_[i - 1].nodes, old_stack_[i].nodes);
    if (witness != nullptr && witness->field != 0 && work_.table.naming(work_.stack[i].row) == Naming::open) {
      give_field(work_.tree.nodes.data(), work_.stack[i - 1].nodes, work_.stack[i].nodes, witness->field);
    }
  }
  checkpoints_.go_to_last(intact);
  if (meeting_ == 0 && stretch_ == 0) {
    for (const StackEntry& entry : work_.stack) first_ends_.push_back(entry.nodes);
  }
  work_.reused_bytes += all[target].position - all[meeting_].position;
  meeting_ = target;
}

// Later reductions change those nodes only by a field for all siblings of an entry, unless the graph stack
// has taken them in.
std::uint32_t Leaper::same_nodes() const {
  const auto keeps_field = [&](std::uint32_t end) {
    return end == 0 || work_.tree.nodes[end - 1].field == old_.tree.nodes[end - 1].field;
  };
  return work_.graph_regions == 0 && !first_ends_.empty() && std::ranges::all_of(first_ends_, keeps_field)
             ? first_ends_.back()
             : 0;
}

std::uint32_t Leaper::copy_history(std::size_t target) {
  const History& old = old_.history;
  History& history = checkpoints_.history();
  const Checkpoint& met = old.checkpoints[meeting_];
  const std::uint32_t shift = old_.edits[stretch_].shift();
  const std::uint32_t node_shift = work_.stack.back().nodes - old_stack_.back().nodes;
  const std::uint32_t ambiguity_shift = work_.tree.ambiguities - met.ambiguities;
  const std::uint32_t entry_shift = size32(history.entries) - met.end_entry;

  for (StackEntry& entry :
       append_from(old.entries, met.end_entry, old.checkpoints[target].end_entry, history.entries)) {
    entry.position += shift;
    entry.nodes += node_shift;
  }
  std::uint32_t intact = size32(work_.stack);
  for (Checkpoint& checkpoint : append_from(old.checkpoints, meeting_ + 1, target + 1, history.checkpoints)) {
    checkpoint.end_entry += entry_shift;
    checkpoint.position += shift;
    checkpoint.leaf_end += shift;
    checkpoint.ambiguities += ambiguity_shift;
    checkpoint.reach += shift;
    intact = std::min(intact, checkpoint.kept);
  }
  return intact;
}

void Leaper::copy_first_nodes(std::uint32_t end) {
  PodVector<FlatNode>& nodes = work_.tree.nodes;
  if (old_.spare_nodes != nullptr && old_.spare_nodes->capacity() > 0)
    nodes = std::exchange(*old_.spare_nodes, {});
  nodes.resize(std::min<std::size_t>(nodes.size(), end));
  nodes.append(old_.tree.nodes.data() + nodes.size(), end - nodes.size());
}

void Leaper::copy_nodes(std::uint32_t old_end) {
  PodVector<FlatNode>& nodes = work_.tree.nodes;
  const std::uint32_t old_begin = old_stack_.back().nodes;
  const std::uint32_t node_shift = size32(nodes) - old_begin;
  const auto moved = [&](std::uint32_t index) {
    return index >= old_begin ? index + node_shift : entry_with(&StackEntry::nodes, index).nodes;
  };
  work_.budget.check_memory(std::uint64_t{old_end + node_shift} * sizeof(FlatNode));
  work_.tree.has_references = work_.tree.has_references || old_.tree.has_references;

  if (old_begin == 0 && node_shift == 0 && old_.edits[stretch_].shift() == 0)
    return copy_first_nodes(old_end);
  nodes.resize(old_end + node_shift);
  for (std::uint32_t first = old_begin; first < old_end; first += kNodesPerBlock) {
    const std::uint32_t count = std::min(kNodesPerBlock, old_end - first);
    const std::uint32_t largest = copy_shifted(&old_.tree.nodes[first], count, old_.edits[stretch_].shift(),
                                               &nodes[first + node_shift]);
    if (largest <= first - old_begin && !old_.tree.has_references) continue;
    for (std::uint32_t index = first; index < first + count; ++index) {
      const FlatNode& old = old_.tree.nodes[index];
      FlatNode& copy = nodes[index + node_shift];
      if (old.type == kReferenceType) {
        copy.start = moved(old.start);
        copy.end = moved(old.end);
        continue;
      }
      // It may begin with an entry of the stack, in the array or, through a reference, just in the text.
      if (index - old.size < old_begin) copy.size = index + node_shift - moved(index - old.size);
      if (old.start < old_stack_.back().position && old.type != kPoolType)
        copy.start = entry_with(&StackEntry::position, old.start).position;
    }
  }
}

const StackEntry& Leaper::entry_with(std::uint32_t StackEntry::*member, std::uint32_t old_value) const {
  const auto found = std::ranges::lower_bound(old_stack_, old_value, {}, member);
  return work_.stack[static_cast<std::size_t>(found - old_stack_.begin())];
}

}  // namespace coppice::internal
