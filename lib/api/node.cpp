#include "coppice/node.hpp"

#include "api/data.hpp"

namespace coppice {

using internal::Direction;
using internal::Navigator;

namespace {

std::vector<Node> children_of(Node node, Leaves leaves, auto is_wanted) {
  std::vector<Node> nodes;
  for (bool more = Navigator::to_child(node, Direction::forward, leaves); more;
       more = Navigator::to_sibling(node, Direction::forward, leaves)) {
    if (is_wanted(node)) nodes.push_back(node);
  }
  return nodes;
}

std::optional<Node> first_child_of(Node node, auto is_wanted) {
  for (bool more = Navigator::to_child(node, Direction::forward, Leaves::all); more;
       more = Navigator::to_sibling(node, Direction::forward, Leaves::all)) {
    if (node.field_id() != 0 && is_wanted(node)) return node;
  }
  return std::nullopt;
}

}  // namespace

std::string_view Node::kind() const {
  return internal::kind_name(tree_->vocabulary(), type_);
}

std::string_view Node::field() const {
  return tree_->vocabulary().fields[field_];
}

bool Node::is_ambiguity() const {
  return type_ == internal::kAmbiguityType;
}

bool Node::is_error() const {
  return type_ == internal::kErrorType;
}

std::string_view Node::missing() const {
  return tree_->vocabulary().types[type_].missing;
}

Position Node::start_position() const {
  return tree_->stored.extent_to(start()).position(Unit::code_points);
}

Position Node::end_position() const {
  return tree_->stored.extent_to(end()).position(Unit::code_points);
}

std::string_view Node::text() const {
  return tree_->stored.text(start_, end_);
}

std::vector<Node> Node::children() const {
  return children_of(*this, Leaves::named, [](const Node&) { return true; });
}

std::vector<Node> Node::all_children() const {
  return children_of(*this, Leaves::all, [](const Node&) { return true; });
}

std::optional<Node> Node::child(std::string_view field) const {
  return first_child_of(*this, [&](const Node& node) { return node.field() == field; });
}

std::optional<Node> Node::child_by_id(FieldId field) const {
  return first_child_of(*this, [&](const Node& node) { return node.field_ == field; });
}

std::vector<Node> Node::children(std::string_view field) const {
  return children_of(*this, Leaves::all,
                     [&](const Node& node) { return node.field_ != 0 && node.field() == field; });
}

std::optional<Node> Node::descendant_at(std::size_t offset) const {
  if (offset < start() || offset >= end()) return std::nullopt;
  return tree_->navigator.descendant_at(*this, offset);
}

std::optional<Node> Node::next_sibling() const {
  Node node = *this;
  return Navigator::to_sibling(node, Direction::forward, Leaves::named) ? std::optional(node) : std::nullopt;
}

std::optional<Node> Node::previous_sibling() const {
  Node node = *this;
  return Navigator::to_sibling(node, Direction::backward, Leaves::named) ? std::optional(node) : std::nullopt;
}

std::optional<Node> Node::parent() const {
  Node node = *this;
  return Navigator::to_parent(node) ? std::optional(node) : std::nullopt;
}

std::vector<std::vector<Node>> Node::alternatives() const {
  return is_ambiguity() ? tree_->navigator.alternatives(*this) : std::vector<std::vector<Node>>();
}

}  // namespace coppice
