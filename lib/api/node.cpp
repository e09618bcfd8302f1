#include "coppice/node.hpp"

#include "api/data.hpp"

namespace coppice {

std::string_view Node::kind() const {
  return internal::kind_name(tree_->vocabulary(), tree_->flat.nodes[index_].type);
}

std::string_view Node::field() const {
  return tree_->vocabulary().fields[field_];
}

bool Node::is_named() const {
  return !internal::is_anonymous(tree_->vocabulary(), tree_->flat.nodes[index_].type);
}

bool Node::is_leaf() const {
  return internal::is_leaf(tree_->vocabulary(), tree_->flat.nodes[index_].type);
}

bool Node::is_ambiguity() const {
  return tree_->flat.nodes[index_].type == internal::kAmbiguityType;
}

std::size_t Node::start() const {
  return start_;
}

std::size_t Node::end() const {
  const internal::FlatNode& node = tree_->flat.nodes[index_];
  return internal::has_leaf(node) ? node.end : start_;
}

Position Node::start_position() const {
  return tree_->source->position(start());
}

Position Node::end_position() const {
  return tree_->source->position(end());
}

std::string_view Node::text() const {
  return tree_->source->text().substr(start(), end() - start());
}

std::vector<Node> Node::children() const {
  std::vector<Node> nodes = all_children();
  std::erase_if(nodes, [](const Node& node) { return !node.is_named(); });
  return nodes;
}

std::vector<Node> Node::all_children() const {
  return is_ambiguity() ? std::vector<Node>() : tree_->navigator.children(*this);
}

std::optional<Node> Node::child(std::string_view field) const {
  for (const Node& node : all_children()) {
    if (node.field_ != 0 && node.field() == field) return node;
  }
  return std::nullopt;
}

std::optional<Node> Node::parent() const {
  return tree_->navigator.parent(*this);
}

std::vector<std::vector<Node>> Node::alternatives() const {
  return is_ambiguity() ? tree_->navigator.alternatives(*this) : std::vector<std::vector<Node>>();
}

std::size_t Node::id() const {
  return index_;
}

}  // namespace coppice
