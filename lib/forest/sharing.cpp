#include "forest/sharing.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// A range that unfolds to this many array entries is not repeated.
constexpr std::uint8_t kHeavy = 32;

}  // namespace

Sharing::Sharing(const FlatTree& tree, const Vocabulary& vocabulary, Repeat repeat)
    : graph_(tree), weights_(tree.nodes.size(), kHeavy), spans_(tree.nodes.size()) {
  weigh(tree, vocabulary, repeat);
  measure(tree);
}

bool Sharing::is_printed_once(std::uint32_t reference) const {
  const std::uint32_t first = original(reference);
  return graph_.is_shared(first) && weights_[first] == kHeavy;
}

void Sharing::weigh(const FlatTree& tree, const Vocabulary& vocabulary, Repeat repeat) {
  for (const std::uint32_t index : graph_.acyclic_order()) {
    const std::uint16_t type = tree.nodes[index].type;
    if (repeat == Repeat::only_anonymous && type != kReferenceType && !is_anonymous(vocabulary, type))
      continue;
    std::size_t weight = graph_.original(index) == index ? 1 : 0;
    graph_.for_each_part(index, [&](std::uint32_t part) { weight += weights_[part]; });
    weights_[index] = static_cast<std::uint8_t>(std::min<std::size_t>(weight, kHeavy));
  }
}

void Sharing::measure(const FlatTree& tree) {
  for (const std::uint32_t index : graph_.grounded_order()) {
    const FlatNode& node = tree.nodes[index];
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
