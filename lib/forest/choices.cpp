#include "forest/choices.hpp"

#include <algorithm>

#include "forest/part_graph.hpp"

namespace coppice::internal {

Choices::Choices(const FlatTree& tree) : tree_(tree) {
  if (!tree.is_ambiguous()) return;
  rank_.resize(tree.nodes.size());
  std::uint32_t rank = 0;
  for (const std::uint32_t index : PartGraph(tree).grounded_order()) rank_[index] = rank++;
}

const std::vector<std::uint32_t>& Choices::readings_of(std::uint32_t ambiguity) {
  std::vector<std::uint32_t>& readings = readings_[ambiguity];
  if (readings.empty()) {
    for_each_sibling(tree_, siblings_under(tree_, ambiguity),
                     [&](std::uint32_t reading) { readings.push_back(reading); });
    std::sort(readings.begin(), readings.end(),
              [&](std::uint32_t a, std::uint32_t b) { return rank_[a] < rank_[b]; });
  }
  return readings;
}

std::uint32_t Choices::choose(std::uint32_t ambiguity) {
  if (met_ == choices_.size()) choices_.push_back({&readings_of(ambiguity), 0});
  const Choice& choice = choices_[met_++];
  return (*choice.readings)[choice.taken];
}

bool Choices::advance() {
  met_ = 0;
  while (!choices_.empty() && ++choices_.back().taken == choices_.back().readings->size())
    choices_.pop_back();
  return !choices_.empty();
}

}  // namespace coppice::internal
