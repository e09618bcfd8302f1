// What a parse keeps beside its tree: the plain stack at places a few kilobytes apart. Recovery goes back to
// these checkpoints, and a reparse cuts the tree into chunks at them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "forest/flat_tree.hpp"

namespace coppice::internal {

class Automaton;

// One phrase on the plain stack, in terms that all parsers of a grammar share.
struct SavedEntry {
  std::uint32_t state = 0;
  std::uint32_t position = 0;  // after its phrase and that phrase's layout
  std::uint32_t traits = 0;
  std::uint32_t nodes = 0;  // the end of its nodes
};

// Its stack is the lowest `kept` entries of the checkpoint before it, and then its own. The top is a leaf.
// The last checkpoint of a whole parse has no stack, and ends the text.
struct Checkpoint {
  std::uint32_t kept = 0;
  std::uint32_t end_entry = 0;  // in History::entries; they begin where those of the one before end
  std::uint32_t position = 0;
  std::uint32_t leaf_end = 0;
  std::uint32_t ambiguities = 0;
  std::uint32_t late_fields = 0;  // how many the tree had
  std::uint32_t reach = 0;        // the last character that the parse since the one before depended on
  bool after_repair = false;      // recovery had a part in that parse
};

struct History {
  const Automaton* automaton = nullptr;
  std::vector<Checkpoint> checkpoints;
  std::vector<SavedEntry> entries;
  PodVector<LateField> late_fields;
  std::vector<std::uint32_t> named_late;  // the nodes of the tree whose field is one of those

  [[nodiscard]] std::span<const SavedEntry> own_entries(std::size_t index) const {
    return {entries.data() + (index == 0 ? 0 : checkpoints[index - 1].end_entry),
            entries.data() + checkpoints[index].end_entry};
  }
};

}  // namespace coppice::internal
