// Picks the derivations of a forest one after another.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "forest/flat_tree.hpp"

namespace coppice::internal {

// A derivation is the list of readings that a walk takes at the ambiguities that it meets, and the lists are
// counted through like an odometer. The first reading of each ambiguity is one that leads out of any cycle,
// so every walk ends.
class Choices {
 public:
  explicit Choices(const FlatTree& tree);

  // The reading to take at the next ambiguity of this walk.
  std::uint32_t choose(std::uint32_t ambiguity);
  // After a whole walk, moves on to the next derivation. False if there is none.
  bool advance();

 private:
  struct Choice {
    const std::vector<std::uint32_t>* readings;
    std::size_t taken;
  };

  const std::vector<std::uint32_t>& readings_of(std::uint32_t ambiguity);

  const FlatTree& tree_;
  std::vector<std::uint32_t> rank_;  // in the grounded order
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> readings_;
  std::vector<Choice> choices_;
  std::size_t met_ = 0;
};

}  // namespace coppice::internal
