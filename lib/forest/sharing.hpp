// Decides which ranges of a forest are printed once and then referred to.
#pragma once

#include <cstdint>
#include <vector>

#include "forest/part_graph.hpp"

namespace coppice::internal {

struct TextSpan {
  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

class Sharing {
 public:
  // Small ranges are easier to read when they are repeated, and cost only a constant factor.
  enum class Repeat : std::uint8_t { small_ranges, only_anonymous };

  Sharing(const FlatTree& tree, const Vocabulary& vocabulary, Repeat repeat);

  // The same for all references to one range.
  [[nodiscard]] std::uint32_t original(std::uint32_t reference) const { return graph_.original(reference); }
  [[nodiscard]] bool is_printed_once(std::uint32_t reference) const;
  // Empty if the range has no leaf.
  [[nodiscard]] TextSpan span(std::uint32_t reference) const { return spans_[reference]; }

 private:
  void weigh(const std::vector<std::uint32_t>& order, const Vocabulary& vocabulary, Repeat repeat);
  void measure(const std::vector<std::uint32_t>& order);

  const FlatTree& tree_;
  PartGraph graph_;
  std::vector<std::uint8_t> weights_;
  std::vector<TextSpan> spans_;
};

}  // namespace coppice::internal
