#include "api/resolution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "support/index.hpp"

namespace coppice::internal {

FlatTree Resolution::run() {
  budget_.check();
  open_.push_back({std::nullopt, {tree_.navigator.root()}});
  bool alive = true;
  while (true) {
    if (alive && (open_.back().node || open_.back().next < open_.back().children.size())) {
      alive = step();
    } else if (!forks_.empty()) {
      alive = end_alternative(alive);
    } else {
      return alive ? finish() : FlatTree();
    }
  }
}

bool Resolution::step() {
  constexpr std::size_t kBytesPerOutcome = sizeof(Visit) + sizeof(Outcome) + 4 * sizeof(void*);
  budget_.spend(1);
  budget_.check_memory(copies_.bytes() + pool_.bytes() + outcomes_.size() * kBytesPerOutcome);
  Open& top = open_.back();
  if (top.next == top.children.size()) return leave();
  const Node child = top.children[top.next++];
  position_ = child.start();
  return child.is_ambiguity() ? enter_ambiguity(child) : enter(child);
}

bool Resolution::enter(const Node& node) {
  if (!node.is_named()) {
    copy(node, copies_.size());
    return true;
  }
  const State before = state_;
  if (resolver_.enter && !resolver_.enter(node, state_)) return refuse(node);
  open_.push_back(
      {node, node.is_leaf() ? std::vector<Node>() : node.all_children(), 0, copies_.size(), before});
  return true;
}

bool Resolution::leave() {
  const Open done = std::move(open_.back());
  open_.pop_back();
  if (resolver_.leave && !resolver_.leave(*done.node, state_, done.before)) return refuse(*done.node);
  copy(*done.node, done.first_copy);
  return true;
}

bool Resolution::refuse(const Node& node) {
  veto_ = node;
  return false;
}

bool Resolution::enter_ambiguity(const Node& ambiguity) {
  if (const auto outer = fork_of_.find(ambiguity.id()); outer != fork_of_.end()) {
    forks_.back().cycle_to = std::min(forks_.back().cycle_to, outer->second);
    veto_.reset();
    return false;
  }
  const auto known = outcomes_.find({ambiguity.id(), ambiguity.field_id(), state_});
  if (known != outcomes_.end()) return take(ambiguity, known->second);
  fork_of_[ambiguity.id()] = forks_.size();
  forks_.push_back({ambiguity, ambiguity.alternatives(), open_.size(), copies_.size(), state_, ambiguous_});
  begin_alternative();
  return true;
}

void Resolution::begin_alternative() {
  const Fork& fork = forks_.back();
  budget_.spend(fork.alternatives[fork.tried].size());
  state_ = fork.before;
  ambiguous_ = false;
  open_.push_back({std::nullopt, fork.alternatives[fork.tried], 0, copies_.size()});
}

// Goes on to the next alternative, or after the last, back to the walk around the ambiguity.
bool Resolution::end_alternative(bool alive) {
  Fork& current = forks_.back();
  const std::size_t first_copy = open_[current.first_open].first_copy;
  open_.resize(current.first_open);
  if (alive) {
    current.survivors.push_back({current.tried, first_copy, copies_.size(), state_, ambiguous_});
  } else {
    copies_.resize(first_copy);
    if (veto_ && (!current.last_veto || veto_->start() > current.last_veto->start()))
      current.last_veto = veto_;
  }
  if (++current.tried < current.alternatives.size()) {
    begin_alternative();
    return true;
  }

  Fork fork = std::move(current);
  forks_.pop_back();
  fork_of_.erase(fork.node.id());
  choose(fork);
  const Outcome outcome = store(fork);
  if (fork.cycle_to < forks_.size()) {
    // It lacks the ways through an ambiguity around it, which it may have when it is reached from elsewhere.
    forks_.back().cycle_to = std::min(forks_.back().cycle_to, fork.cycle_to);
  } else {
    outcomes_.emplace(Visit{fork.node.id(), fork.node.field_id(), fork.before}, outcome);
  }
  copies_.resize(fork.first_copy);
  ambiguous_ = fork.ambiguous_before;
  return take(fork.node, outcome);
}

void Resolution::choose(Fork& fork) {
  if (fork.survivors.size() < 2 || !resolver_.choose) return;
  std::vector<std::vector<Node>> left;
  for (const Survivor& survivor : fork.survivors)
    left.push_back(std::move(fork.alternatives[survivor.alternative]));
  const std::optional<std::size_t> chosen = resolver_.choose(fork.node, left, fork.before);
  if (!chosen) return;
  if (*chosen >= left.size()) {
    throw std::out_of_range(
        fmt::format("`choose` gave the index {}, but there are {} alternatives", *chosen, left.size()));
  }
  fork.survivors = {fork.survivors[*chosen]};
}

Resolution::Outcome Resolution::store(const Fork& fork) {
  if (fork.survivors.empty()) return {.veto = fork.last_veto};
  const bool several = fork.survivors.size() > 1;
  const FlatNode& original = tree_.flat().nodes[fork.node.id()];
  const std::uint32_t begin = size32(pool_);
  for (const Survivor& survivor : fork.survivors) {
    for (std::size_t i = survivor.first_copy; i < survivor.end_copy; ++i) pool_.push_back(copies_[i]);
    const auto size = static_cast<std::uint32_t>(survivor.end_copy - survivor.first_copy);
    if (several) pool_.push_back({kReadingType, 0, original.start, original.end, size});
  }
  if (several) pool_.push_back({kAmbiguityType, 0, original.start, original.end, size32(pool_) - begin});
  const Survivor& first = fork.survivors.front();
  return {true, several || first.ambiguous, {begin, size32(pool_)}, first.after};
}

bool Resolution::take(const Node& ambiguity, const Outcome& outcome) {
  if (!outcome.alive) {
    veto_ = outcome.veto;
    return false;
  }
  copies_.push_back({kReferenceType, own_field(ambiguity), outcome.pooled.begin, outcome.pooled.end, 0});
  state_ = outcome.after;
  ambiguous_ = ambiguous_ || outcome.ambiguous;
  return true;
}

void Resolution::copy(const Node& node, std::size_t first_copy) {
  FlatNode entry = tree_.flat().nodes[node.id()];
  entry.field = own_field(node);
  entry.size = static_cast<std::uint32_t>(copies_.size() - first_copy);
  copies_.push_back(entry);
}

// The nodes of an alternative go on inheriting the field of their ambiguity.
std::uint16_t Resolution::own_field(const Node& node) const {
  const std::uint16_t field = node.field_id();
  const bool in_alternative = !open_.back().node && !forks_.empty();
  return in_alternative && field == forks_.back().node.field_id() ? 0 : field;
}

// The pool becomes the root's first child.
FlatTree Resolution::finish() {
  if (copies_.back().type != kRootType) copies_.push_back(tree_.flat().nodes.back());
  if (!pool_.empty()) pool_.push_back({kPoolType, 0, 0, 0, size32(pool_)});
  FlatTree result;
  result.nodes = std::move(pool_);
  result.nodes.reserve(result.nodes.size() + copies_.size());
  for (const FlatNode& entry : copies_) result.nodes.push_back(entry);
  result.nodes.back().size = root_index(result);
  result.ambiguities = ambiguous_ ? 1 : 0;
  result.has_references = true;
  return result;
}

}  // namespace coppice::internal
