// Sample texts for each token and layout.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "analysis/conflicts.hpp"

namespace coppice::internal::analysis {

// The same numbers on every platform, so that a check always gives the same report.
class Chance {
 public:
  std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(engine_() % bound); }
  bool one_in(std::size_t odds) { return below(odds) == 0; }

 private:
  std::minstd_rand engine_;
};

// Each list starts with its plainest text, and the others show the remaining choices in the pattern.
struct Spellings {
  std::vector<std::vector<std::string>> tokens;  // empty for a token that seems to match nothing
  std::vector<std::vector<std::string>> gaps;    // by layout: the plainest, the empty text, then others
};

inline constexpr std::uint8_t kPlainGap = 0;
inline constexpr std::uint8_t kNoGap = 1;

// The texts on which tokens conflict are among them.
Spellings choose_spellings(const Lowered& grammar, TokenLogic& logic, const std::vector<Conflict>& conflicts);

}  // namespace coppice::internal::analysis
