// The result of a parse: 16-byte nodes in one array, each after its descendants.
//
// The last child of node i is i - 1, and the sibling before node c is c - 1 - size. Hidden rules, groups
// and lists leave nothing behind, so their children are siblings for free.
//
// An ambiguous result is a graph, held in the same array by four structural types:
//   ambiguity  Its children are two or more readings.
//   reading    One way to read the text: its children, any number, stand in the ambiguity's place.
//   reference  Stands for the siblings in the array range [start, end), any number, which lie in a pool.
//              Two such ranges are equal or hold different siblings. References may form cycles.
//   pool       Storage for such ranges. It is no part of the tree: walks step over it.
// The field of an ambiguity or a reference goes to the nodes that it stands for, unless they have one.
// Every node has at least one finite derivation, and two readings may look alike.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "coppice/layout.hpp"
#include "grammar/vocabulary.hpp"
#include "support/pod_vector.hpp"

namespace coppice::internal {

inline bool takes_field(const FlatNode& node) {
  return node.field == 0 && node.type != kErrorType;
}

// A field for those of the siblings in [begin, end) that have none.
struct LateField {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::uint16_t field = 0;
};

struct FlatTree {
  PodVector<FlatNode> nodes;
  std::uint32_t ambiguities = 0;  // 0 if and only if it holds none
  bool has_references = false;

  [[nodiscard]] bool is_ambiguous() const { return ambiguities != 0; }

  // Lists the nodes that took it, if asked.
  void give_late_field(LateField late, std::vector<std::uint32_t>* named = nullptr) {
    for (std::uint32_t end = late.end; end > late.begin; end -= 1 + nodes[end - 1].size) {
      if (!takes_field(nodes[end - 1])) continue;
      nodes[end - 1].field = late.field;
      if (named != nullptr) named->push_back(end - 1);
    }
  }
};

// A tree while it is parsed. The nodes before the last checkpoint never change, so that going back to one
// undoes nothing, and a chunk holds nothing that later text has decided. Their fields wait for the end.
struct GrowingTree : FlatTree {
  std::uint32_t sealed = 0;        // those nodes
  std::uint32_t placeholders = 0;  // the first of them, in a reparse
  PodVector<LateField> late_fields;

  // To the siblings in [begin, end) that have none.
  [[gnu::always_inline]] void give_field(std::uint32_t begin, std::uint32_t end, std::uint16_t field) {
    FlatNode* const all = nodes.data();
    for (const std::uint32_t open = std::max(begin, sealed); end > open; end -= 1 + all[end - 1].size) {
      if (takes_field(all[end - 1])) all[end - 1].field = field;
    }
    if (end > begin) [[unlikely]]
      put_off(begin, end, field);
  }

  void clear() {
    nodes.clear();
    late_fields.clear();
    ambiguities = sealed = placeholders = 0;
    has_references = false;
  }

 private:
  [[gnu::noinline]] void put_off(std::uint32_t begin, std::uint32_t end, std::uint16_t field) {
    late_fields.push_back({begin, end, field});
  }
};

}  // namespace coppice::internal
