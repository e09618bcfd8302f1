#include "api/navigator.hpp"

#include <algorithm>

#include "api/data.hpp"
#include "support/index.hpp"

namespace coppice::internal {

// `Nodes` is the StoredTree, or the indexed array of one without references, which is quicker.
template <typename Nodes>
class Navigator::Steps {
 public:
  Steps(Navigator& navigator, const Nodes& nodes) : navigator_(navigator), nodes_(nodes) {}

  [[nodiscard]] bool is_root(Spot spot) const {
    return spot.index == navigator_.root_.index_ && spot.route == navigator_.root_.route_;
  }

  // The node must be its parent, a child or a sibling, unless the spot has a leaf.
  [[gnu::always_inline]] void move(Node& node, Spot spot) const {
    if (is_root(spot)) {
      node = navigator_.root_;
      return;
    }
    const FlatNode entry = nodes_.node(spot.index);
    node.become(spot.index, entry, navigator_.facts_,
                has_leaf(entry) ? 0 : start_of_empty(spot, node.start_));
    node.route_ = spot.route;
    if constexpr (!kIsPlain) node.field_ = field(spot);
  }

  [[nodiscard]] bool is_reading(Spot spot) const {
    return !kIsPlain && nodes_.node(spot.index).type == kReadingType;
  }

  [[nodiscard]] Spot holder(Spot spot) const {
    const std::uint32_t index = nodes_.holder_and_field(spot.index).first;
    const std::optional<Route> route = route_left(spot, index);
    return route ? route->holder : Spot{index, spot.route};
  }

  // These two give false if there is no such node.
  [[gnu::always_inline]] bool to_child(Spot& spot, Direction direction, Leaves leaves) const {
    if (nodes_.node(spot.index).size == 0) return false;
    spot.index =
        direction == Direction::forward ? nodes_.next_child(spot.index, spot.index - 1) : spot.index - 1;
    return settle(spot, direction, leaves);
  }
  [[gnu::always_inline]] bool to_sibling(Spot& spot, Direction direction, Leaves leaves) const {
    return step(spot, direction) && settle(spot, direction, leaves);
  }

 private:
  static constexpr bool kIsPlain = std::is_same_v<Nodes, IndexedTree>;

  // The route's last part, if the entry that holds the spot lies outside it.
  [[nodiscard]] std::optional<Route> route_left(Spot spot, std::uint32_t holder) const {
    if (kIsPlain || spot.route == 0) return std::nullopt;
    const Route route = navigator_.route(spot.route);
    return holder >= route.siblings.end ? std::optional(route) : std::nullopt;
  }

  // To the next entry of any type, which may lie after the references that led here.
  [[gnu::always_inline]] bool step(Spot& spot, Direction direction) const {
    for (;;) {
      const std::uint32_t holder = nodes_.holder_and_field(spot.index).first;
      const std::optional<Route> route = route_left(spot, holder);
      if (direction == Direction::forward) {
        if (spot.index + 1 < (route ? route->siblings.end : holder)) {
          spot.index = nodes_.next_child(holder, spot.index);
          return true;
        }
      } else if (const std::uint32_t begin = spot.index - nodes_.node(spot.index).size;
                 begin > (route ? route->siblings.begin : holder - nodes_.node(holder).size)) {
        spot.index = begin - 1;
        return true;
      }
      if (!route) return false;
      spot = route->reference;
    }
  }

  // From an entry on to one that users see.
  [[gnu::always_inline]] bool settle(Spot& spot, Direction direction, Leaves leaves) const {
    for (;;) {
      const FlatNode entry = nodes_.node(spot.index);
      if (!kIsPlain && entry.type == kReferenceType && entry.start < entry.end) {
        spot.route = extend_route(spot);
        spot.index = direction == Direction::forward ? navigator_.route(spot.route).first : entry.end - 1;
      } else if ((kIsPlain || (entry.type != kReferenceType && entry.type != kPoolType)) &&
                 (leaves == Leaves::all || navigator_.facts_[entry.type].is_named)) {
        return true;
      } else if (!step(spot, direction)) {
        return false;
      }
    }
  }

  [[gnu::noinline]] [[nodiscard]] std::uint32_t extend_route(Spot reference) const {
    const std::uint64_t key = (std::uint64_t{reference.route} << 32U) | reference.index;
    std::unique_lock lock(navigator_.routes_mutex_);
    auto& numbers = navigator_.route_numbers_;
    if (const auto found = numbers.find(key); found != numbers.end()) return found->second;
    lock.unlock();
    const FlatNode entry = nodes_.node(reference.index);
    Route route{reference, holder(reference), {entry.start, entry.end}, entry.end - 1, field(reference)};
    while (route.first - nodes_.node(route.first).size > entry.start)
      route.first -= 1 + nodes_.node(route.first).size;
    lock.lock();
    navigator_.routes_.push_back(route);
    return numbers.try_emplace(key, size32(navigator_.routes_)).first->second;
  }

  // The nearest one on the way out through ambiguities and references.
  [[nodiscard]] std::uint16_t field(Spot spot) const {
    while (!is_root(spot)) {
      const auto [holder, own] = nodes_.holder_and_field(spot.index);
      if (own != 0 || !navigator_.tree_.stored.has_references()) return own;
      if (const std::optional<Route> route = route_left(spot, holder)) return route->field;
      if (nodes_.node(holder).type != kReadingType) break;
      spot.index = nodes_.holder_and_field(holder).first;
    }
    return 0;
  }

  [[gnu::noinline]] [[nodiscard]] std::uint32_t start_of_empty(Spot spot, std::uint32_t near) const {
    for (Spot before = spot; to_sibling(before, Direction::backward, Leaves::all);) {
      if (const FlatNode entry = nodes_.node(before.index); has_leaf(entry)) return entry.end;
    }
    const FlatNode above = nodes_.node(holder(spot).index);
    return has_leaf(above) ? above.start : near;
  }

  Navigator& navigator_;
  const Nodes& nodes_;
};

[[gnu::noinline]] bool Navigator::with_general_steps(auto job) {
  const StoredTree& stored = tree_.stored;
  if (!stored.has_references() && stored.flat_for(0) != nullptr)
    plain_.get([&] { return std::make_unique<IndexedTree>(stored.indexed()); });
  return job(Steps(*this, stored));
}

bool Navigator::with_steps(auto job) {
  const IndexedTree* const plain = plain_.peek();
  return plain != nullptr ? job(Steps(*this, *plain)) : with_general_steps(job);
}

Navigator::Route Navigator::route(std::uint32_t number) {
  const std::lock_guard lock(routes_mutex_);
  return routes_[number - 1];
}

Node Navigator::root() {
  std::call_once(root_found_, [&] {
    const StoredTree& stored = tree_.stored;
    const std::uint32_t last = stored.size() - 1;
    facts_ = tree_.grammar->language->kinds().facts();
    root_.tree_ = &tree_;
    root_.become(last, stored.node(last), facts_, 0);
    if (stored.has_references()) {
      Node only = root_;
      if (!root_shows(stored.flat(), tree_.vocabulary()) && to_child(only, Direction::forward, Leaves::all))
        root_ = only;
    } else if (last != 0) {
      const FlatNode only = stored.node(last - 1);
      if (only.size == last - 1 && facts_[only.type].is_named)
        root_.become(last - 1, only, facts_, root_.start_);
    }
    root_.field_ = 0;
  });
  return root_;
}

bool Navigator::to_parent(Node& node) {
  return node.tree_->navigator.with_steps([&node](const auto& steps) {
    if (steps.is_root({node.index_, node.route_})) return false;
    Spot spot = steps.holder({node.index_, node.route_});
    if (steps.is_reading(spot)) spot = steps.holder(spot);
    steps.move(node, spot);
    return true;
  });
}

bool Navigator::to_child(Node& node, Direction direction, Leaves leaves) {
  if (node.is_leaf() || node.type_ == kAmbiguityType) return false;
  return node.tree_->navigator.with_steps([=, &node](const auto& steps) {
    Spot spot{node.index_, node.route_};
    if (!steps.to_child(spot, direction, leaves)) return false;
    steps.move(node, spot);
    return true;
  });
}

bool Navigator::to_sibling(Node& node, Direction direction, Leaves leaves) {
  return node.tree_->navigator.with_steps([=, &node](const auto& steps) {
    Spot spot{node.index_, node.route_};
    if (steps.is_root(spot) || !steps.to_sibling(spot, direction, leaves)) return false;
    steps.move(node, spot);
    return true;
  });
}

std::vector<std::vector<Node>> Navigator::alternatives(const Node& ambiguity) {
  const FlatTree& flat = tree_.stored.flat();
  const Steps steps(*this, tree_.stored);
  std::vector<std::vector<Node>> runs;
  for_each_sibling(flat, siblings_under(flat, ambiguity.index_), [&](std::uint32_t reading) {
    std::vector<Node>& run = runs.emplace_back();
    Spot spot{reading, ambiguity.route_};
    for (bool more = steps.to_child(spot, Direction::forward, Leaves::all); more;
         more = steps.to_sibling(spot, Direction::forward, Leaves::all))
      steps.move(run.emplace_back(ambiguity), spot);
  });
  std::ranges::reverse(runs);
  return runs;
}

std::vector<Node> Navigator::nodes_at(const std::vector<std::uint32_t>& indexes) {
  std::vector<Node> nodes(indexes.size(), root());
  if (!tree_.stored.has_references()) {
    for (std::size_t i = 0; i < indexes.size(); ++i)
      if (indexes[i] != root_.index_) nodes[i].become(indexes[i], tree_.flat().nodes[indexes[i]], facts_, 0);
    return nodes;
  }
  std::unordered_map<std::uint32_t, Node> reached;
  for (std::vector<Node> pending(indexes.empty() ? 0 : 1, root_); !pending.empty();) {
    const Node node = pending.back();
    pending.pop_back();
    if (!reached.try_emplace(node.index_, node).second) continue;
    for (const std::vector<Node>& run :
         node.is_ambiguity() ? alternatives(node) : std::vector(1, node.children()))
      pending.insert(pending.end(), run.rbegin(), run.rend());
  }
  std::ranges::transform(indexes, nodes.begin(), [&](std::uint32_t index) { return reached.at(index); });
  return nodes;
}

Node Navigator::descendant_at(const Node& node, std::size_t offset) {
  const StoredTree& stored = tree_.stored;
  Node found = node;
  if (stored.has_references()) {
    Node next = node;
    for (bool more = to_child(next, Direction::forward, Leaves::named); more && next.start() <= offset;) {
      if (offset < next.end()) found = next;
      more = (found == next ? to_child : to_sibling)(next, Direction::forward, Leaves::named);
    }
    return found;
  }
  // The ends of the nodes that have a leaf are in order. The first after the offset is that of a leaf.
  std::uint32_t low = node.index_ - stored.node(node.index_).size;
  for (std::uint32_t high = node.index_; low < high;) {
    const std::uint32_t middle = low + (high - low) / 2;
    std::uint32_t index = middle;
    FlatNode entry = stored.node(index);
    while (!has_leaf(entry) && index > low) entry = stored.node(--index);
    if (has_leaf(entry) && entry.end > offset) {
      high = index;
    } else {
      low = middle + 1;
    }
  }
  for (; low != node.index_; low = stored.holder_and_field(low).first) {
    const FlatNode entry = stored.node(low);
    if (entry.start <= offset && facts_[entry.type].is_named) break;
  }
  Steps(*this, stored).move(found, {low, 0});
  return found;
}

}  // namespace coppice::internal
