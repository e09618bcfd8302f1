#include "forest/sharing.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// A range that unfolds to this many array entries is not repeated.
constexpr std::uint8_t kHeavy = 32;

}  // namespace

Sharing::Sharing(const FlatTree& tree, const Vocabulary& vocabulary, Repeat repeat)
    : tree_(tree), graph_(tree), weights_(tree.nodes.size(), kHeavy), spans_(tree.nodes.size()) {
  const std::vector<std::uint32_t> order = graph_.acyclic_order();
  weigh(order, vocabulary, repeat);
  measure(graph_.is_whole(order) ? order : graph_.grounded_order());
}

bool Sharing::is_printed_once(std::uint32_t reference) const {
  const std::uint32_t first = original(reference);
  if (!graph_.is_shared(first) || weights_[first] != kHeavy) return false;
  // An injection of something shared needs no label of its own.
  const FlatNode& range = tree_.nodes[first];
  const bool injects = range.end == range.start + 1 && tree_.nodes[range.start].type == kReferenceType;
  return !injects || !graph_.is_shared(range.start);
}

void Sharing::weigh(const std::vector<std::uint32_t>& order, const Vocabulary& vocabulary, Repeat repeat) {
  for (const std::uint32_t index : order) {
    const std::uint16_t type = tree_.nodes[index].type;
    if (repeat == Repeat::only_anonymous && type != kReferenceType && !is_anonymous(vocabulary, type))
      continue;
    std::size_t weight = graph_.original(index) == index ? 1 : 0;
    graph_.for_each_part(index, [&](std::uint32_t part) { weight += weights_[part]; });
    weights_[index] = static_cast<std::uint8_t>(std::min<std::size_t>(weight, kHeavy));
  }
}

void Sharing::measure(const std::vector<std::uint32_t>& order) {
  for (const std::uint32_t index : order) {
    const FlatNode& node = tree_.nodes[index];
    TextSpan& span = spans_[index];
    if (node.type != kReferenceType) {
      if (has_leaf(node)) span = {node.start, node.end};
      continue;
    }
    graph_.for_each_part(index, [&](std::uint32_t part) {
      if (spans_[part].end == 0) return;
      span = {spans_[part].start, std::max(span.end, spans_[part].end)};  // parts come last first
    });
  }
}

}  // namespace coppice::internal
