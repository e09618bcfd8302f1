#include "coppice/walk.hpp"

#include "api/walk_orders.hpp"

namespace coppice {

using internal::Direction;
using internal::Navigator;

bool Cursor::to_first_child() {
  return Navigator::to_child(node_, Direction::forward, leaves_) && ++depth_ != 0;
}

bool Cursor::to_last_child() {
  return Navigator::to_child(node_, Direction::backward, leaves_) && ++depth_ != 0;
}

bool Cursor::to_next_sibling() {
  return depth_ != 0 && Navigator::to_sibling(node_, Direction::forward, leaves_);
}

bool Cursor::to_previous_sibling() {
  return depth_ != 0 && Navigator::to_sibling(node_, Direction::backward, leaves_);
}

bool Cursor::to_parent() {
  if (depth_ == 0) return false;
  --depth_;
  return Navigator::to_parent(node_);
}

struct Descendants::Walk {
  const std::uint8_t* wanted = nullptr;  // by type; null for all
  std::optional<Kinds> kinds;            // which own that, if there are any
  internal::PreOrder batches;
  std::array<std::uint32_t, internal::PreOrder::kBatch> shown;
  internal::SteppedOrder steps;
};

Descendants::Descendants(const Node& top, Leaves leaves) : node_(top) {
  const bool shows_all = leaves == Leaves::all || top.is_leaf();
  begin_walk(shows_all ? nullptr : top.tree_->grammar->language->kinds().named_types());
}

Descendants::Descendants(const Node& top, const Kinds& kinds) : node_(top) {
  const bool is_wanted = kinds.contains(top);
  begin_walk(kinds.data_->types.data());
  walk_->kinds = kinds;
  if (!is_wanted && array_ == nullptr) pop_front();
}

Descendants::Descendants(Descendants&& other) noexcept = default;
Descendants& Descendants::operator=(Descendants&& other) noexcept = default;
Descendants::~Descendants() = default;

void Descendants::begin_walk(const std::uint8_t* wanted_types) {
  constexpr std::uint64_t kQuestionsPerNode = 8;
  const internal::StoredTree& stored = node_.tree_->stored;
  walk_ = std::make_unique_for_overwrite<Walk>();
  walk_->wanted = wanted_types;
  at_ = end_ = walk_->shown.data();
  if (stored.has_references() ||
      stored.flat_for(kQuestionsPerNode * stored.node(node_.index_).size) == nullptr) {
    ++end_;
    return;
  }
  array_ = stored.flat().nodes.data();
  facts_ = node_.tree_->grammar->language->kinds().facts();
  walk_->batches.start(array_, node_);
  go_on();
}

void Descendants::go_on() {
  const std::uint8_t* const wanted = walk_->wanted;
  const bool skips_children = std::exchange(skipping_, false);
  if (array_ == nullptr) {
    bool more = walk_->steps.next(node_, skips_children);
    while (more && wanted != nullptr && wanted[node_.type_] == 0) more = walk_->steps.next(node_, false);
    at_ = more ? walk_->shown.data() : nullptr;
    return;
  }
  if (skips_children) {
    const std::uint32_t last = at_[-1];
    at_ = std::find_if(at_, end_, [&](std::uint32_t index) { return index > last; });
    walk_->batches.drop_descendants(last);
  }
  while (at_ == end_) {
    std::span<const std::uint32_t> batch = walk_->batches.next();
    if (batch.empty()) {
      at_ = nullptr;
      return;
    }
    if (wanted != nullptr) {
      std::uint32_t* out = walk_->shown.data();
      for (const std::uint32_t index : batch) {
        *out = index;
        out += wanted[array_[index].type];
      }
      batch = {walk_->shown.data(), out};
    }
    at_ = batch.data();
    end_ = at_ + batch.size();
  }
}

std::uint32_t Descendants::start_of_empty() const {
  return walk_->batches.start_of_empty(*at_);
}

}  // namespace coppice
