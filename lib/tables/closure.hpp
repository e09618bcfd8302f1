// The items of a state: its kernel and all that the kernel predicts.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/lowered.hpp"
#include "support/key_map.hpp"
#include "tables/state.hpp"

namespace coppice::internal {

// With `prune`, an alternative is not predicted where a priority or a label filter forbids it, or where its
// last guard must fail. That only saves work: the filters still judge every reduction.
class Closure {
 public:
  Closure(const Lowered& grammar, bool prune) : grammar_(grammar), prune_(prune) {}

  // Sorted steps.
  std::vector<std::uint32_t> items(const State& state);

 private:
  struct Item {
    std::uint32_t step;
    std::uint32_t left_edge_of;  // the label whose last child this item begins, or kNone
  };

  void predict(const Step& step, std::uint32_t inherited_left_edge);

  const Lowered& grammar_;
  bool prune_;
  std::vector<Item> work_;
  KeyMap predicted_;
  KeyMap started_;
};

}  // namespace coppice::internal
