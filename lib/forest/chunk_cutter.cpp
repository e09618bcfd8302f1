// From a tree and its history to chunks.
#include <span>

#include "forest/chunks.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

class Cutter {
 public:
  explicit Cutter(const UncutParse& parse)
      : parse_(parse), history_(parse.history), named_late_(parse.history.named_late) {
    std::ranges::sort(named_late_, std::greater());
  }

  Chunks cut() {
    Chunks chunks;
    for (std::size_t index = 0; index < history_.checkpoints.size(); ++index) {
      const Checkpoint& next = history_.checkpoints[index];
      const std::span<const SavedEntry> own = history_.own_entries(index);
      const std::uint32_t end_node = own.empty() ? size32(parse_.tree.nodes) : own.back().nodes;
      if (index > 0 || !parse_.went_on) chunks = chunks + Chunks(cut_up_to(next, own, end_node));
      stack_.resize(next.kept);
      stack_.insert(stack_.end(), own.begin(), own.end());
      last_ = next;
      first_node_ = end_node;
    }
    return chunks;
  }

 private:
  using Part = Chunk::Anchor::Part;

  Chunk cut_up_to(const Checkpoint& next, std::span<const SavedEntry> own, std::uint32_t end_node) {
    Chunk chunk;
    chunk.text.assign(parse_.text.data() + last_.leaf_end, next.leaf_end - last_.leaf_end + 1);
    chunk.totals = {.count = 1,
                    .extent = measure({chunk.text.data(), chunk.text.size() - 1}),
                    .nodes = end_node - first_node_,
                    .ambiguities = next.ambiguities - last_.ambiguities,
                    .reach = next.reach - last_.leaf_end,
                    .kept = next.kept,
                    .touched = next.kept + 1,
                    .most_nodes = end_node - first_node_,
                    .has_repairs = next.after_repair};
    chunk.nodes.assign(parse_.tree.nodes.data() + first_node_, parse_.tree.nodes.data() + end_node);
    for (std::uint32_t index = 0; index < chunk.totals.nodes; ++index) detach(chunk, index);
    for (; !named_late_.empty() && named_late_.back() < end_node; named_late_.pop_back())
      chunk.nodes[named_late_.back() - first_node_].field = 0;
    for (std::uint32_t i = last_.late_fields; i < next.late_fields; ++i) {
      const auto [begin, end, field] = history_.late_fields[i];
      chunk.late_fields.push_back({edge_of_node(begin), edge_of_node(end), field});
      chunk.totals.touched = std::min(chunk.totals.touched, chunk.late_fields.back().begin);
    }
    add_entries(chunk, own);
    return chunk;
  }

  void detach(Chunk& chunk, std::uint32_t index) const {
    FlatNode& node = chunk.nodes[index];
    const auto anchor = [&](Part part, std::uint32_t edge) { chunk.anchors.push_back({index, edge, part}); };
    if (node.size > index) [[unlikely]] {
      const std::uint32_t edge = edge_of_node(first_node_ + index - node.size);
      anchor(Part::first_descendant, edge);
      chunk.totals.touched = std::min(chunk.totals.touched, edge);
      node.size = index + 1;
    }
    if (node.type == kReferenceType) [[unlikely]] {
      chunk.totals.has_references = true;
      if (node.start < first_node_) anchor(Part::first_referred, edge_of_node(node.start));
      if (node.end < first_node_) anchor(Part::end_referred, edge_of_node(node.end));
      node.start -= first_node_;
      node.end -= first_node_;
      return;
    }
    chunk.totals.has_references = chunk.totals.has_references || node.type < kRootType;
    node.end -= last_.leaf_end;
    if (node.start >= last_.leaf_end || node.type == kPoolType) [[likely]] {
      node.start -= last_.leaf_end;
    } else {
      const std::uint32_t edge = edge_of(&SavedEntry::position, node.start);
      anchor(Part::start, edge);
      if (edge != 0) node.start -= stack_[edge - 1].position;
    }
  }

  void add_entries(Chunk& chunk, std::span<const SavedEntry> own) const {
    std::uint32_t begin = chunk.totals.kept == 0 ? 0 : stack_[chunk.totals.kept - 1].nodes;
    chunk.entries.reserve(own.size());
    for (const SavedEntry& entry : own) {
      const bool is_leaf = &entry == &own.back() && !chunk.totals.has_repairs && begin < entry.nodes;
      chunk.entries.push_back(
          {{entry.state, entry.position - last_.leaf_end, entry.traits, entry.nodes - first_node_},
           parse_.column_at ? parse_.column_at(entry.position) : 0,
           is_leaf ? parse_.tree.nodes[begin].type : placeholder_type(parse_.tree, begin, entry.nodes)});
      begin = entry.nodes;
    }
  }

  // The last edge that is not after this value.
  [[nodiscard]] std::uint32_t edge_of(std::uint32_t SavedEntry::*member, std::uint32_t value) const {
    return static_cast<std::uint32_t>(std::ranges::upper_bound(stack_, value, {}, member) - stack_.begin());
  }
  [[nodiscard]] std::uint32_t edge_of_node(std::uint32_t index) const {
    return edge_of(&SavedEntry::nodes, index);
  }

  const UncutParse& parse_;
  const History& history_;
  std::vector<std::uint32_t> named_late_;  // the next is last
  Checkpoint last_;
  std::vector<SavedEntry> stack_;  // at that checkpoint
  std::uint32_t first_node_ = 0;
};

}  // namespace

std::uint16_t placeholder_type(const FlatTree& tree, std::uint32_t begin, std::uint32_t end) {
  if (begin == end) return kPlaceholderType;
  while (end > begin && tree.nodes[end - 1].type == kErrorType) --end;
  return end == begin ? kErrorType : kPlaceholderType;
}

Chunks cut_into_chunks(const UncutParse& parse) {
  return Cutter(parse).cut();
}

}  // namespace coppice::internal
