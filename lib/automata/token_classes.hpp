// Numbers the sets of tokens that match one and the same text.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include "grammar/lowered.hpp"
#include "support/index.hpp"

namespace coppice::internal {

class TokenClasses {
 public:
  static constexpr std::uint32_t kNoMatch = 0;
  // No class of its own: tokens match in several lengths, or their class is not below `dense_limit`.
  static constexpr std::uint32_t kSeveral = 1;
  // Room for classes beyond one for each token. Most are one token, or a keyword that is also a name.
  static constexpr std::uint32_t kSpare = 48;

  explicit TokenClasses(const Lowered& grammar)
      : dense_limit_(size32(grammar.tokens) + kSpare), members_(2), ids_{{{}, kNoMatch}} {}

  // The parse table has a column for each class below this.
  [[nodiscard]] std::uint32_t dense_limit() const { return dense_limit_; }
  [[nodiscard]] const std::vector<std::uint32_t>& tokens(std::uint32_t id) const { return members_[id]; }
  std::uint32_t of(std::vector<std::uint32_t> tokens) {
    std::ranges::sort(tokens);
    const auto [found, added] = ids_.try_emplace(tokens, size32(members_));
    if (added) members_.push_back(std::move(tokens));
    return found->second;
  }

 private:
  std::uint32_t dense_limit_;
  std::vector<std::vector<std::uint32_t>> members_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> ids_;
};

}  // namespace coppice::internal
