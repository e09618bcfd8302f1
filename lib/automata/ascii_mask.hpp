// A set of ASCII characters in two words.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "support/bit_set.hpp"

namespace coppice::internal {

inline constexpr char32_t kAsciiSize = 128;

class AsciiMask {
 public:
  AsciiMask() = default;
  explicit AsciiMask(const BitSet& chars) {
    for (std::size_t i = 0; i < std::min(words_.size(), chars.words().size()); ++i)
      words_[i] = chars.words()[i];
  }

  void insert(char32_t c) { words_[c / 64] |= std::uint64_t{1} << (c % 64); }
  [[nodiscard]] bool contains(char32_t c) const { return ((words_[c / 64] >> (c % 64)) & 1U) != 0; }
  [[nodiscard]] AsciiMask complement() const { return {~words_[0], ~words_[1]}; }
  [[nodiscard]] AsciiMask common(AsciiMask other) const {
    return {words_[0] & other.words_[0], words_[1] & other.words_[1]};
  }

  template <typename Visit>
  void for_each(Visit visit) const {
    for (char32_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1)
        visit(i * 64 + static_cast<char32_t>(std::countr_zero(word)));
    }
  }

 private:
  AsciiMask(std::uint64_t low, std::uint64_t high) : words_{low, high} {}

  std::array<std::uint64_t, 2> words_{};
};

}  // namespace coppice::internal
