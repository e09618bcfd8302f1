#include "api/navigator.hpp"

#include <algorithm>

#include "api/data.hpp"
#include "support/index.hpp"

namespace coppice::internal {

Node Navigator::make(Child child, std::uint32_t start_if_empty) const {
  const FlatNode& flat = tree_.flat.nodes[child.index];
  Node node;
  node.tree_ = &tree_;
  node.index_ = child.index;
  node.route_ = child.route;
  node.start_ = has_leaf(flat) ? flat.start : start_if_empty;
  node.field_ = child.field;
  return node;
}

Node Navigator::root() {
  std::call_once(root_found_, [&] {
    root_ = make({.index = root_index(tree_.flat)}, 0);
    if (root_shows(tree_.flat, tree_.vocabulary())) return;
    root_ = children(root_).front();
    root_.field_ = 0;
  });
  return root_;
}

std::uint32_t Navigator::extend_route(const Node& parent, Child reference) {
  const std::uint64_t key = (std::uint64_t{reference.route} << 32U) | reference.index;
  const std::lock_guard lock(routes_mutex_);
  if (const auto found = route_numbers_.find(key); found != route_numbers_.end()) return found->second;
  routes_.push_back({parent, tree_.flat.nodes[reference.index].end, reference.field});
  return route_numbers_[key] = size32(routes_);
}

Navigator::Route Navigator::route(std::uint32_t number) {
  if (number == 0) return {root_, UINT32_MAX, 0};
  const std::lock_guard lock(routes_mutex_);
  return routes_[number - 1];
}

std::vector<Node> Navigator::list(const Node& parent, Child holder) {
  const FlatTree& flat = tree_.flat;
  thread_local std::vector<Child> found;  // saves an allocation for each node of a walk
  found.clear();
  ChildLister(flat).append(holder, found, [&](Child& child) -> std::optional<Siblings> {
    if (flat.nodes[child.index].type != kReferenceType) return std::nullopt;
    child.route = extend_route(parent, child);
    return siblings_under(flat, child.index);
  });
  std::vector<Node> nodes;
  nodes.reserve(found.size());
  std::uint32_t cursor = parent.start_;
  for (auto child = found.rbegin(); child != found.rend(); ++child) {
    nodes.push_back(make(*child, cursor));
    if (has_leaf(flat.nodes[child->index])) cursor = flat.nodes[child->index].end;
  }
  return nodes;
}

std::vector<Node> Navigator::children(const Node& node) {
  return list(node, {node.index_, node.route_, 0});
}

std::vector<std::vector<Node>> Navigator::alternatives(const Node& ambiguity) {
  std::vector<std::vector<Node>> runs;
  for_each_sibling(tree_.flat, siblings_under(tree_.flat, ambiguity.index_), [&](std::uint32_t reading) {
    runs.push_back(
        list(ambiguity, {reading, ambiguity.route_, static_cast<std::uint16_t>(ambiguity.field_)}));
  });
  std::reverse(runs.begin(), runs.end());
  return runs;
}

void Navigator::index_holders() {
  const FlatTree& flat = tree_.flat;
  holders_.assign(flat.nodes.size(), root_index(flat));
  for (std::uint32_t index = 0; index < flat.nodes.size(); ++index) {
    for_each_sibling(flat, {index - flat.nodes[index].size, index},
                     [&](std::uint32_t child) { holders_[child] = index; });
  }
}

std::optional<Node> Navigator::parent(const Node& node) {
  if (node == root()) return std::nullopt;
  std::call_once(holders_indexed_, [&] { index_holders(); });
  const auto& nodes = tree_.flat.nodes;
  const Route last = route(node.route_);
  std::uint32_t index = holders_[node.index_];
  if (index >= last.end) return last.parent;
  if (nodes[index].type == kReadingType) index = holders_[index];
  if (index == root_.index_ && node.route_ == root_.route_) return root_;

  // Its field is the nearest one on the way out through ambiguities and references.
  std::uint16_t field = nodes[index].field;
  for (std::uint32_t outer = holders_[index]; field == 0; outer = holders_[outer]) {
    if (outer >= last.end) field = last.field;
    if (outer >= last.end || nodes[outer].type > kReadingType) break;
    if (outer == root_.index_ && node.route_ == root_.route_) break;
    field = nodes[outer].field;
  }
  return make({index, node.route_, field}, node.start_);
}

}  // namespace coppice::internal
