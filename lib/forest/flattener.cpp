#include "forest/flattener.hpp"

#include <algorithm>
#include <queue>

#include "forest/preferences.hpp"
#include "support/index.hpp"

namespace coppice::internal {

void Flattener::write(std::uint32_t node, std::uint32_t begin) {
  end_ = begin;
  tasks_.clear();
  visit<false>(node, 0);
  run<false>(0);
}

template <bool kPooled>
void Flattener::run(std::size_t tasks_left) {
  while (tasks_.size() > tasks_left) {
    const Task task = tasks_.back();
    tasks_.pop_back();
    if (task.kind == Task::Kind::visit) {
      visit<kPooled>(task.node, task.label);
    } else if (task.kind == Task::Kind::close) {
      const ForestNode& node = forest_.nodes[task.node];
      push({task.label, 0, node.start, node.text_end, end_ - task.index});
    } else if (task.kind == Task::Kind::give_field) {
      tree_.give_field(task.index, end_, task.label);
    } else {
      tasks_.push_back({Task::Kind::close, kReadingType, task.node, end_});
      open_reading(task.node, task.index);
    }
  }
}

template <bool kPooled>
void Flattener::visit(std::uint32_t id, std::uint16_t field) {
  const ForestNode node = forest_.nodes[id];
  if (node.kind == ForestNode::Kind::leaf) {
    push({static_cast<std::uint16_t>(node.first), field, node.start, node.text_end, 0});
    return;
  }
  if (field != 0) tasks_.push_back({Task::Kind::give_field, field, id, end_});
  if constexpr (kPooled) {
    if (node.kind == ForestNode::Kind::stored) {
      push({kReferenceType, 0, node.first, node.last, 0});
    } else if (is_pooled(id)) {
      references_.push_back(end_);
      push({kReferenceType, 0, id, 0, 0});
    } else {
      open(id);
    }
  } else if (node.kind == ForestNode::Kind::stored) {
    end_ = node.last;
  } else {
    const auto is_plain = [&] { return in_place_ && !forest_.is_ambiguous(id); };
    if (grammar_.has_preferences && !node.preferred && !is_plain())
      id = apply_preferences(grammar_, forest_, id, budget_);
    if (is_plain()) {
      open(id);
    } else {
      write_with_pool(id);
    }
  }
}

void Flattener::open(std::uint32_t node) {
  if (!forest_.is_ambiguous(node)) {
    open_reading(node, forest_.nodes[node].first);
    return;
  }
  ++tree_.ambiguities;
  tasks_.push_back({Task::Kind::close, kAmbiguityType, node, end_});
  const std::size_t first = tasks_.size();
  for (std::uint32_t i = forest_.nodes[node].first; i != kNone; i = forest_.readings[i].next) {
    tasks_.push_back({Task::Kind::reading, 0, node, i});
  }
  // The order in which they were found depends on what the parser had seen before.
  std::sort(tasks_.begin() + first, tasks_.end(), [&](const Task& a, const Task& b) {
    return precedes(forest_.readings[b.index], forest_.readings[a.index]);
  });
}

bool Flattener::precedes(const Reading& a, const Reading& b) const {
  if (a.step != b.step) return a.step < b.step;
  for (const auto part : {&Reading::child, &Reading::rest}) {
    if (a.*part == b.*part) continue;
    const ForestNode& x = forest_.nodes[a.*part];
    const ForestNode& y = forest_.nodes[b.*part];
    if (x.end != y.end || x.text_end != y.text_end)
      return std::pair(x.end, x.text_end) < std::pair(y.end, y.text_end);
    if (x.traits != y.traits) return traits_[x.traits] < traits_[y.traits];
  }
  return false;
}

void Flattener::open_reading(std::uint32_t node, std::uint32_t index) {
  const Reading& reading = forest_.readings[index];
  const Step& step = grammar_.steps[reading.step];
  if (forest_.nodes[node].kind == ForestNode::Kind::phrase) {
    const auto type = static_cast<std::uint16_t>(grammar_.productions[step.production].type);
    if (type != kNoNode) tasks_.push_back({Task::Kind::close, type, node, end_});
  }
  if (reading.rest != kNone) tasks_.push_back({Task::Kind::visit, 0, reading.rest, 0});
  if (reading.child != kNone)
    tasks_.push_back({Task::Kind::visit, static_cast<std::uint16_t>(step.field), reading.child, 0});
}

// The pool takes in the stored nodes too, since several readings may hold them.
void Flattener::write_with_pool(std::uint32_t root) {
  const std::size_t tasks_left = tasks_.size();
  const std::uint32_t pool_begin = std::exchange(end_, size32(tree_.nodes));
  tree_.has_references = true;
  count_uses(root);
  for (const std::uint32_t node : counted_) {
    if (!is_pooled(node)) continue;
    sharing_[node].begin = end_;
    open(node);
    run<true>(tasks_left);
    sharing_[node].end = end_;
  }
  if (end_ > pool_begin) push({kPoolType, 0, 0, 0, end_ - pool_begin});
  visit<true>(root, 0);
  run<true>(tasks_left);
  for (const std::uint32_t index : references_) {
    FlatNode& reference = tree_.nodes[index];
    reference.end = sharing_[reference.start].end;
    reference.start = sharing_[reference.start].begin;
  }
  references_.clear();
  for (const std::uint32_t node : counted_) sharing_[node] = {};
}

void Flattener::count_uses(std::uint32_t root) {
  if (sharing_.size() < forest_.nodes.size()) sharing_.resize(forest_.nodes.size());
  counted_.clear();
  sharing_[root].uses = 1;
  // Newest first, since the readings of nodes that were made together lie together in memory.
  std::priority_queue<std::uint32_t> pending;
  for (pending.push(root); !pending.empty();) {
    counted_.push_back(pending.top());
    pending.pop();
    for (std::uint32_t i = forest_.nodes[counted_.back()].first; i != kNone; i = forest_.readings[i].next) {
      for (const std::uint32_t part : {forest_.readings[i].child, forest_.readings[i].rest}) {
        if (part != kNone && forest_.nodes[part].has_readings() && ++sharing_[part].uses == 1)
          pending.push(part);
      }
    }
  }
}

void Flattener::push(FlatNode node) {
  if (tree_.nodes.size() == tree_.nodes.capacity()) {
    budget_.check();
    budget_.check_memory(tree_.nodes.bytes() + forest_.bytes());
  }
  tree_.nodes.push_back(node);
  ++end_;
}

}  // namespace coppice::internal
