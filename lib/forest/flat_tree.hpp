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

#include <cstdint>

#include "grammar/vocabulary.hpp"
#include "support/pod_vector.hpp"

namespace coppice::internal {

struct FlatNode {
  std::uint16_t type;   // index into Vocabulary::types
  std::uint16_t field;  // index into Vocabulary::fields; 0 for none
  // Bytes of text, without layout. If start >= end the node has no leaf, and the values mean nothing: it
  // sits at the end of the nearest sibling before it that has one, else at its parent's start.
  std::uint32_t start;
  std::uint32_t end;
  std::uint32_t size;  // the number of array entries below it
};

// Gives the field to the siblings in [begin, end) that have none.
inline void give_field(FlatNode* nodes, std::uint32_t begin, std::uint32_t end, std::uint16_t field) {
  for (; end > begin; end -= 1 + nodes[end - 1].size) {
    if (nodes[end - 1].field == 0) nodes[end - 1].field = field;
  }
}

struct FlatTree {
  PodVector<FlatNode> nodes;
  std::uint32_t ambiguities = 0;  // 0 if and only if it holds none
  bool has_references = false;

  [[nodiscard]] bool is_ambiguous() const { return ambiguities != 0; }
};

}  // namespace coppice::internal
