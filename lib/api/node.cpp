#include "coppice/node.hpp"

#include <algorithm>

#include "api/data.hpp"

namespace coppice {
namespace {

// The children of its parent, or the alternative, that the node is one of.
std::vector<Node> siblings_with(const Node& node) {
  const std::optional<Node> parent = node.parent();
  if (!parent) return {node};
  for (std::vector<Node>& run : parent->alternatives()) {
    if (std::find(run.begin(), run.end(), node) != run.end()) return std::move(run);
  }
  return parent->all_children();
}

template <typename Iterator>
std::optional<Node> named_after(const Node& node, Iterator first, Iterator last) {
  first = std::find(first, last, node);
  if (first != last) first = std::find_if(first + 1, last, [](const Node& next) { return next.is_named(); });
  return first == last ? std::nullopt : std::optional(*first);
}

}  // namespace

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

bool Node::is_error() const {
  return tree_->flat.nodes[index_].type == internal::kErrorType;
}

std::string_view Node::missing() const {
  return tree_->vocabulary().types[tree_->flat.nodes[index_].type].missing;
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

std::vector<Node> Node::children(std::string_view field) const {
  std::vector<Node> nodes = all_children();
  std::erase_if(nodes, [&](const Node& node) { return node.field_ == 0 || node.field() != field; });
  return nodes;
}

std::optional<Node> Node::descendant_at(std::size_t offset) const {
  const auto holds = [&](const Node& node) { return node.start() <= offset && offset < node.end(); };
  if (!holds(*this)) return std::nullopt;
  for (Node node = *this;;) {
    const std::vector<Node> below = node.children();
    const auto found = std::find_if(below.begin(), below.end(), holds);
    if (found == below.end()) return node;
    node = *found;
  }
}

std::optional<Node> Node::next_sibling() const {
  const std::vector<Node> siblings = siblings_with(*this);
  return named_after(*this, siblings.begin(), siblings.end());
}

std::optional<Node> Node::previous_sibling() const {
  const std::vector<Node> siblings = siblings_with(*this);
  return named_after(*this, siblings.rbegin(), siblings.rend());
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
