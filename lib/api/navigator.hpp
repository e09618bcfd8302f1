// Makes the public Nodes of one tree, and steps between them.
//
// A shared subtree has a parent, a field and (if it is empty) a position for each way to reach it. So a Node
// holds a *route*: the number of the chain of references that led to it. Routes are recorded as walks take
// them, and a tree without references needs none.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "coppice/walk.hpp"
#include "forest/stored_tree.hpp"

namespace coppice::internal {

enum class Direction : bool { backward, forward };

// Safe to use from many threads at once. The tree must not be empty.
class Navigator {
 public:
  explicit Navigator(const TreeData& tree) : tree_(tree) {}

  static const TreeData& tree_of(const Node& node) { return *node.tree_; }
  static std::uint16_t type_of(const Node& node) { return node.type_; }

  Node root();
  // These three take constant time on average, and give false if there is no such node. Going forward, a
  // child is the first.
  static bool to_parent(Node& node);
  static bool to_child(Node& node, Direction direction, Leaves leaves);
  static bool to_sibling(Node& node, Direction direction, Leaves leaves);
  std::vector<std::vector<Node>> alternatives(const Node& ambiguity);
  // The node must hold the offset.
  Node descendant_at(const Node& node, std::size_t offset);

  // For entries of the array that have a leaf. A shared one is reached in some one way.
  std::vector<Node> nodes_at(const std::vector<std::uint32_t>& indexes);

 private:
  struct Spot {
    std::uint32_t index = 0;
    std::uint32_t route = 0;
  };
  struct Route {
    Spot reference;       // the last one
    Spot holder;          // the node or reading whose children its siblings are
    Siblings siblings;    // that it stands for
    std::uint32_t first;  // of those
    std::uint16_t field;  // that they inherit
  };
  template <typename Nodes>
  class Steps;

  bool with_steps(auto job);
  bool with_general_steps(auto job);
  Route route(std::uint32_t number);

  const TreeData& tree_;
  std::once_flag root_found_;
  Node root_;
  const TypeFacts* facts_ = nullptr;
  Lazy<IndexedTree> plain_;  // once there is an array, if it has no references
  std::mutex routes_mutex_;
  std::vector<Route> routes_;                                       // route n is at n - 1
  std::unordered_map<std::uint64_t, std::uint32_t> route_numbers_;  // by route so far and reference
};

}  // namespace coppice::internal
