#include "coppice/walk.hpp"

#include <unordered_set>

namespace coppice {

Cursor::Cursor(const Node& top, Leaves leaves) : levels_{{{top}, 0}}, leaves_(leaves) {}

Node Cursor::node() const {
  return levels_.back().siblings[levels_.back().at];
}

std::size_t Cursor::depth() const {
  return levels_.size() - 1;
}

bool Cursor::to_first_child() {
  const Node parent = node();
  if (parent.is_leaf()) return false;
  std::vector<Node> children = leaves_ == Leaves::all ? parent.all_children() : parent.children();
  if (children.empty()) return false;
  levels_.push_back({std::move(children), 0});
  return true;
}

bool Cursor::to_last_child() {
  if (!to_first_child()) return false;
  levels_.back().at = levels_.back().siblings.size() - 1;
  return true;
}

bool Cursor::to_next_sibling() {
  Level& level = levels_.back();
  if (level.at + 1 == level.siblings.size()) return false;
  ++level.at;
  return true;
}

bool Cursor::to_previous_sibling() {
  if (levels_.back().at == 0) return false;
  --levels_.back().at;
  return true;
}

bool Cursor::to_parent() {
  if (levels_.size() == 1) return false;
  levels_.pop_back();
  return true;
}

struct Descendants::Walk {
  struct Pending {
    Node node;
    bool in_ambiguity;
  };

  void push(const std::vector<Node>& siblings, bool in_ambiguity) {
    for (auto node = siblings.rbegin(); node != siblings.rend(); ++node) {
      if (leaves == Leaves::all || node->is_named()) pending.push_back({*node, in_ambiguity});
    }
  }

  Leaves leaves;
  std::vector<Pending> pending;  // the current node is last
  std::unordered_set<std::size_t> seen{};
  bool skipping = false;
};

Descendants::Descendants(const Node& top, Leaves leaves)
    : walk_(std::make_unique<Walk>(Walk{leaves, {{top, false}}, {top.id()}})) {}
Descendants::Descendants(Descendants&& other) noexcept = default;
Descendants& Descendants::operator=(Descendants&& other) noexcept = default;
Descendants::~Descendants() = default;

void Descendants::skip_children() {
  walk_->skipping = true;
}

bool Descendants::empty() const {
  return walk_->pending.empty();
}

Node Descendants::front() const {
  return walk_->pending.back().node;
}

void Descendants::pop_front() {
  auto& pending = walk_->pending;
  const auto [node, in_ambiguity] = pending.back();
  pending.pop_back();
  if (!std::exchange(walk_->skipping, false) && !node.is_leaf()) {
    walk_->push(node.all_children(), in_ambiguity);
    const std::vector<std::vector<Node>> runs = node.alternatives();
    for (auto run = runs.rbegin(); run != runs.rend(); ++run) walk_->push(*run, true);
  }
  while (!pending.empty() && pending.back().in_ambiguity &&
         !walk_->seen.insert(pending.back().node.id()).second) {
    pending.pop_back();
  }
}

}  // namespace coppice
