// The plain stack at places a few kilobytes apart. Recovery goes back to them, and a reparse leaps from one
// to another.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "glr/stack_entry.hpp"

namespace coppice::internal {

class Automaton;

// Its stack is the lowest `kept` entries of the checkpoint before it, and then its own. The top is a leaf.
struct Checkpoint {
  std::uint32_t kept = 0;
  std::uint32_t end_entry = 0;  // in History::entries; they begin where those of the one before end
  std::uint32_t position = 0;
  std::uint32_t leaf_end = 0;
  std::uint32_t ambiguities = 0;
  std::uint32_t reach = 0;    // the last character that the parse since the one before depended on
  bool after_repair = false;  // that parse failed
  bool is_mixed = false;      // an entry's naming is, so that its fields cannot be told from later ones
};

struct History {
  const Automaton* automaton = nullptr;
  std::vector<Checkpoint> checkpoints;
  std::vector<StackEntry> entries;  // with states for rows, since each parser has rows of its own

  [[nodiscard]] std::span<const StackEntry> own_entries(std::size_t index) const {
    return {entries.data() + (index == 0 ? 0 : checkpoints[index - 1].end_entry),
            entries.data() + checkpoints[index].end_entry};
  }
};

}  // namespace coppice::internal
