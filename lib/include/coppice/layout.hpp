// How nodes are stored, for the inline functions of the other headers. No part of the API.
#pragma once

#include <cstdint>

namespace coppice::internal {

// An entry of a tree's array, which lib/forest/flat_tree.hpp describes.
struct FlatNode {
  std::uint16_t type;   // index into Vocabulary::types
  std::uint16_t field;  // index into Vocabulary::fields; 0 for none
  // Bytes of text, without layout. If start >= end the node has no leaf, and the values mean nothing: it
  // sits at the end of the nearest sibling before it that has one, else at its parent's start.
  std::uint32_t start;
  std::uint32_t end;
  std::uint32_t size;  // the number of array entries below it
};

// What all the nodes of one type have in common.
struct TypeFacts {
  std::uint16_t kind = 0;
  bool is_named = true;
  bool is_leaf = false;

  friend bool operator==(const TypeFacts&, const TypeFacts&) = default;
};

}  // namespace coppice::internal
