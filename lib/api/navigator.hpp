// Makes the public Nodes of one tree.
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

#include "coppice/node.hpp"
#include "forest/children.hpp"

namespace coppice::internal {

// Safe to use from many threads at once. The tree must not be empty.
class Navigator {
 public:
  explicit Navigator(const TreeData& tree) : tree_(tree) {}

  static std::uint16_t field_of(const Node& node) { return static_cast<std::uint16_t>(node.field_); }

  Node root();
  // With anonymous leaves.
  std::vector<Node> children(const Node& node);
  std::vector<std::vector<Node>> alternatives(const Node& ambiguity);
  std::optional<Node> parent(const Node& node);

 private:
  struct Route {
    Node parent;          // of the siblings that the last reference stands for
    std::uint32_t end;    // of their range
    std::uint16_t field;  // that they inherit
  };

  [[nodiscard]] Node make(Child child, std::uint32_t start_if_empty) const;
  std::vector<Node> list(const Node& parent, Child holder);
  std::uint32_t extend_route(const Node& parent, Child reference);
  Route route(std::uint32_t number);
  void index_holders();

  const TreeData& tree_;
  std::once_flag root_found_;
  Node root_;
  std::once_flag holders_indexed_;
  std::vector<std::uint32_t> holders_;  // the parent of each entry in the array
  std::mutex routes_mutex_;
  std::vector<Route> routes_;                                       // route n is at n - 1
  std::unordered_map<std::uint64_t, std::uint32_t> route_numbers_;  // by route so far and reference
};

}  // namespace coppice::internal
