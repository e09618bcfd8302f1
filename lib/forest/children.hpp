// Steps from a node of a FlatTree to its children, through references and over pools.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "forest/flat_tree.hpp"

namespace coppice::internal {

// Siblings that lie in the array range [begin, end).
struct Siblings {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

inline std::uint32_t root_index(const FlatTree& tree) {
  return static_cast<std::uint32_t>(tree.nodes.size() - 1);
}

inline bool has_leaf(const FlatNode& node) {
  return node.start < node.end;
}

// A node's children, or what a reference stands for.
inline Siblings siblings_under(const FlatTree& tree, std::uint32_t index) {
  const FlatNode& node = tree.nodes[index];
  if (node.type == kReferenceType) return {node.start, node.end};
  return {index - node.size, index};
}

// Calls `visit` with the index of each, last first.
template <typename Visit>
void for_each_sibling(const FlatTree& tree, Siblings siblings, Visit visit) {
  while (siblings.end > siblings.begin) {
    const std::uint32_t index = siblings.end - 1;
    siblings.end = index - tree.nodes[index].size;
    if (tree.nodes[index].type != kPoolType) visit(index);
  }
}

// A node as seen from its parent.
struct Child {
  std::uint32_t index = 0;
  std::uint32_t route = 0;  // the caller's note of the references that led here
  std::uint16_t field = 0;  // its own, or else the one that it inherits
};

// Lists children last first, so that the output serves as a stack with the first child on top.
class ChildLister {
 public:
  explicit ChildLister(const FlatTree& tree) : tree_(tree) {}

  // The children inherit `parent.field` and `parent.route`. `open(Child&)` is asked about each reference
  // and ambiguity: it gives the siblings that take its place, or nothing to have it listed as it is.
  template <typename Open>
  void append(Child parent, std::vector<Child>& out, Open open) {
    Run rest{siblings_under(tree_, parent.index), parent};
    while (true) {
      while (rest.siblings.end <= rest.siblings.begin) {
        if (suspended_.empty()) return;
        rest = suspended_.back();
        suspended_.pop_back();
      }
      const std::uint32_t index = rest.siblings.end - 1;
      const FlatNode& node = tree_.nodes[index];
      rest.siblings.end = index - node.size;
      if (node.type == kPoolType) continue;
      Child child{index, rest.from.route, node.field != 0 ? node.field : rest.from.field};
      if (node.type == kReferenceType || node.type == kAmbiguityType) {
        if (const std::optional<Siblings> inner = open(child)) {
          suspended_.push_back(rest);
          rest = {*inner, child};
          continue;
        }
      }
      out.push_back(child);
    }
  }

  // Opens every reference and no ambiguity.
  void append(Child parent, std::vector<Child>& out) {
    append(parent, out, [&](const Child& child) -> std::optional<Siblings> {
      if (tree_.nodes[child.index].type != kReferenceType) return std::nullopt;
      return siblings_under(tree_, child.index);
    });
  }

 private:
  struct Run {
    Siblings siblings;
    Child from;
  };

  const FlatTree& tree_;
  boost::container::small_vector<Run, 4> suspended_;
};

// The kind that users see: "amb" for an ambiguity, and "seq" for a run of siblings inside one.
std::string_view kind_name(const Vocabulary& vocabulary, std::uint16_t type);

inline bool is_anonymous(const Vocabulary& vocabulary, std::uint16_t type) {
  return type > kRootType && !vocabulary.types[type].named;
}

inline bool is_leaf(const Vocabulary& vocabulary, std::uint16_t type) {
  return type > kRootType && vocabulary.types[type].leaf;
}

// Whether the last node shows: it does unless every derivation gives it just one child, a named one.
bool root_shows(const FlatTree& tree, const Vocabulary& vocabulary);

}  // namespace coppice::internal
