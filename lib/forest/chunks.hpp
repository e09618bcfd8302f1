// A tree and its text, cut at the checkpoints of their parse. An edit makes a few new chunks and shares the
// rest.
//
// A chunk says nothing about where it lies. Its offsets count from its own start, and what lies further back
// it names by an *edge* of the stack before it: edge 0 is the start of the text, and edge k + 1 the end of
// entry k. So it fits wherever the stack has the same shape.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "forest/history.hpp"
#include "support/rope.hpp"
#include "text/extent.hpp"

namespace coppice::internal {

// The type of a *placeholder*: one node that stands for all those of a stack entry.
inline constexpr std::uint16_t kPlaceholderType = kReadingType;

// For the nodes in [begin, end): kErrorType if all are skipped text, and else kPlaceholderType.
std::uint16_t placeholder_type(const FlatTree& tree, std::uint32_t begin, std::uint32_t end);

// What was parsed from one checkpoint to the next: the text from the end of one leaf to that of another.
struct Chunk {
  // Of one chunk, or of a run of them.
  struct Totals {
    std::uint32_t count = 0;
    Extent extent;
    std::uint32_t nodes = 0;
    std::uint32_t ambiguities = 0;
    std::uint32_t reach = 0;          // as a checkpoint's, from the start of the text
    std::uint32_t kept = UINT32_MAX;  // the lowest entries of the stack before it, which it leaves alone
    std::uint32_t touched =
        UINT32_MAX;                // the lowest entry whose nodes get a parent, a field or another entry
    std::uint32_t most_nodes = 0;  // in one chunk
    bool has_repairs = false;
    bool has_references = false;

    [[nodiscard]] std::uint32_t bytes() const { return extent.bytes(); }
    Totals operator+(const Totals& next) const {
      return {count + next.count,
              extent + next.extent,
              nodes + next.nodes,
              ambiguities + next.ambiguities,
              std::max(reach, bytes() + next.reach),
              std::min(kept, next.kept),
              std::min(touched, next.touched),
              std::max(most_nodes, next.most_nodes),
              has_repairs || next.has_repairs,
              has_references || next.has_references};
    }
  };

  struct Entry : SavedEntry {
    std::uint32_t column = 0;  // of its position, if the grammar has column guards
    std::uint16_t type = 0;    // of its placeholder; on top, that of the leaf
  };

  // A part of a node that lies before the chunk.
  struct Anchor {
    enum class Part : std::uint8_t { start, first_descendant, first_referred, end_referred };
    std::uint32_t node;
    std::uint32_t edge;  // a `start` is added to its position
    Part part;
  };

  Totals totals;
  std::string text;  // and the byte after it
  std::vector<FlatNode> nodes;
  std::vector<Anchor> anchors;         // by node
  std::vector<LateField> late_fields;  // between edges
  std::vector<Entry> entries;          // of the stack after it, above those that it has kept

  [[nodiscard]] std::string_view own_text() const { return {text.data(), totals.bytes()}; }
};

using Chunks = Rope<Chunk>;
using SavedStack = boost::container::small_vector<Chunk::Entry, 32>;

// The chunks [begin, end).
struct ChunkRange {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

// A parse, or the part of one that went on from a stack of placeholders.
struct UncutParse {
  const FlatTree& tree;
  const History& history;
  std::string_view text;                                           // padded as a Source's is
  std::function<std::uint32_t(std::uint32_t position)> column_at;  // empty if there are no column guards
  bool went_on = false;  // then its first checkpoint is the end of an earlier chunk
};

// Takes linear time.
Chunks cut_into_chunks(const UncutParse& parse);

// The stack before the chunk with this index, counted from the start of the text and the tree.
SavedStack stack_before(const Chunks& chunks, std::uint32_t index);

// Appends a placeholder for each entry that has nodes, and makes the entries count these.
void write_placeholders(SavedStack& stack, std::uint32_t leaf_end, FlatTree& tree);

// The nodes of these chunks, after the placeholders of the stack before them. Unless they end the tree, there
// follows a reference to the nodes of each entry of the stack after them.
struct JoinedChunks {
  FlatTree tree;
  std::uint32_t tops = 1;  // those references, or the root
};
JoinedChunks join_chunks(const Chunks& chunks, ChunkRange range);

void append_text(const Chunks& chunks, std::uint32_t from, std::uint32_t to, PodVector<char>& out);
// The first that ends after this offset.
Chunks::Found chunk_at(const Chunks& chunks, std::uint32_t offset);

// These read the joined array without making it. Each takes a few searches of the rope, and the second a pass
// over a chunk. The tree must have no references.
//
// A node, which may lack the field that a later chunk gives it.
FlatNode node_at(const Chunks& chunks, std::uint32_t index);
// The node that it is a child of, and its field there. It must not be the root.
std::pair<std::uint32_t, std::uint16_t> parent_and_field(const Chunks& chunks, std::uint32_t index);

}  // namespace coppice::internal
