// Reading chunks, one by one or joined.
#include "forest/chunks.hpp"

#include <span>

#include "support/index.hpp"
#include "support/sorted.hpp"

namespace coppice::internal {
namespace {

using Totals = Chunk::Totals;

Chunk::Entry placed(Chunk::Entry entry, std::uint32_t offset, std::uint32_t first_node) {
  entry.position += offset;
  entry.nodes += first_node;
  return entry;
}

FlatNode placed(FlatNode node, std::uint32_t offset, std::uint32_t first_node) {
  const std::uint32_t shift = node.type == kReferenceType ? first_node : offset;
  node.start += shift;
  node.end += shift;
  return node;
}

// For a node that has been placed at this index and offset.
void attach(FlatNode& node, std::uint32_t index, std::uint32_t offset, Chunk::Anchor anchor,
            SavedEntry edge) {
  using enum Chunk::Anchor::Part;
  if (anchor.part == start) node.start += edge.position - offset;
  if (anchor.part == first_descendant) node.size = index - edge.nodes;
  if (anchor.part == first_referred) node.start = edge.nodes;
  if (anchor.part == end_referred) node.end = edge.nodes;
}

// The chunk that pushed this entry of the stack before the chunk `index`.
Chunks::Found pusher_of(const Chunks& chunks, std::uint32_t index, std::uint32_t entry) {
  return chunks.at(chunks.after_last(index, [&](const Totals& run) { return run.kept <= entry; }) - 1);
}

Chunks::Found chunk_of_node(const Chunks& chunks, std::uint32_t index) {
  return chunks.first(
      0, [&](const Totals& before, const Totals& run) { return before.nodes + run.nodes > index; });
}

}  // namespace

SavedStack stack_before(const Chunks& chunks, std::uint32_t index) {
  SavedStack stack;
  if (index == 0) return stack;
  Chunks::Found found = chunks.at(index - 1);
  stack.resize(found.item->totals.kept + found.item->entries.size());
  for (std::uint32_t entry = size32(stack); entry-- > 0;) {
    if (entry < found.item->totals.kept) found = pusher_of(chunks, found.before.count, entry);
    stack[entry] = placed(found.item->entries[entry - found.item->totals.kept], found.before.bytes(),
                          found.before.nodes);
  }
  return stack;
}

void write_placeholders(SavedStack& stack, std::uint32_t leaf_end, FlatTree& tree) {
  SavedEntry below;
  for (Chunk::Entry& entry : stack) {
    if (entry.nodes > below.nodes)
      tree.nodes.push_back({entry.type, 0, below.position, std::min(entry.position, leaf_end), 0});
    below = entry;
    entry.nodes = size32(tree.nodes);
  }
}

JoinedChunks join_chunks(const Chunks& chunks, ChunkRange range) {
  JoinedChunks joined;
  FlatTree& tree = joined.tree;
  SavedStack stack = stack_before(chunks, range.begin);
  const auto edge = [&](std::uint32_t number) { return number == 0 ? SavedEntry() : stack[number - 1]; };
  const Totals first = chunks.at(range.begin).before;
  tree.nodes.reserve(chunks.at(range.end).before.nodes - first.nodes + stack.size());
  write_placeholders(stack, first.bytes(), tree);
  for (std::uint32_t index = range.begin; index < range.end; ++index) {
    const auto [chunk, before] = chunks.at(index);
    const std::uint32_t base = size32(tree.nodes);
    tree.nodes.resize(base + chunk->nodes.size());
    std::ranges::transform(
        chunk->nodes, tree.nodes.data() + base,
        [base, offset = before.bytes()](FlatNode node) { return placed(node, offset, base); });
    for (const Chunk::Anchor anchor : chunk->anchors)
      attach(tree.nodes[base + anchor.node], base + anchor.node, before.bytes(), anchor, edge(anchor.edge));
    for (const auto [begin, end, field] : chunk->late_fields)
      tree.give_late_field({edge(begin).nodes, edge(end).nodes, field});
    stack.resize(chunk->totals.kept);
    for (const Chunk::Entry& entry : chunk->entries) stack.push_back(placed(entry, before.bytes(), base));
    tree.ambiguities += chunk->totals.ambiguities;
    tree.has_references = tree.has_references || chunk->totals.has_references;
  }
  for (std::uint32_t entry = 0; entry < stack.size(); ++entry)
    tree.nodes.push_back({kReferenceType, 0, edge(entry).nodes, edge(entry + 1).nodes, 0});
  joined.tops = std::max(size32(stack), 1U);
  return joined;
}

Chunks::Found chunk_at(const Chunks& chunks, std::uint32_t offset) {
  return chunks.first(
      0, [&](const Totals& before, const Totals& run) { return before.bytes() + run.bytes() > offset; });
}

void append_text(const Chunks& chunks, std::uint32_t from, std::uint32_t to, PodVector<char>& out) {
  while (from < to) {
    const auto [chunk, before] = chunk_at(chunks, from);
    const std::string_view part = chunk->own_text().substr(from - before.bytes(), to - from);
    out.append(part.data(), part.size());
    from += size32(part);
  }
}

FlatNode node_at(const Chunks& chunks, std::uint32_t index) {
  const auto [chunk, before] = chunk_of_node(chunks, index);
  FlatNode node = placed(chunk->nodes[index - before.nodes], before.bytes(), before.nodes);
  for (const Chunk::Anchor anchor : with_key(chunk->anchors, index - before.nodes, &Chunk::Anchor::node)) {
    SavedEntry edge;
    if (const std::uint32_t entry = anchor.edge - 1U; anchor.edge != 0) {
      const auto [pusher, earlier] = pusher_of(chunks, before.count, entry);
      edge = placed(pusher->entries[entry - pusher->totals.kept], earlier.bytes(), earlier.nodes);
    }
    attach(node, index, before.bytes(), anchor, edge);
  }
  return node;
}

std::pair<std::uint32_t, std::uint16_t> parent_and_field(const Chunks& chunks, std::uint32_t index) {
  Chunks::Found found = chunk_of_node(chunks, index);
  const std::vector<FlatNode>& nodes = found.item->nodes;
  const std::uint32_t own = index - found.before.nodes;
  FlatNode node = nodes[own];
  for (std::uint32_t later = own + 1; later < nodes.size(); ++later) {
    if (nodes[later].size >= later - own) return {found.before.nodes + later, node.field};
  }
  // It is still on the stack. Its entry is followed through the chunks that touch it.
  const std::vector<Chunk::Entry>& entries = found.item->entries;
  std::uint32_t entry = found.item->totals.kept +
                        static_cast<std::uint32_t>(
                            std::ranges::upper_bound(entries, own, {}, &SavedEntry::nodes) - entries.begin());
  for (;; entry = std::min(entry, found.item->totals.kept)) {
    found = chunks.first(found.before.count + 1,
                         [&](const Totals&, const Totals& run) { return run.touched <= entry; });
    for (const LateField& late : found.item->late_fields) {
      if (late.begin <= entry && entry < late.end && takes_field(node)) node.field = late.field;
    }
    for (const Chunk::Anchor anchor : found.item->anchors) {
      if (anchor.part == Chunk::Anchor::Part::first_descendant && anchor.edge <= entry)
        return {found.before.nodes + anchor.node, node.field};
    }
  }
}

}  // namespace coppice::internal
