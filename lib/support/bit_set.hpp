// A set of small numbers that grows as needed.
#pragma once

#include <algorithm>
#include <bit>
#include <boost/container/small_vector.hpp>
#include <compare>
#include <cstdint>
#include <span>
#include <vector>

namespace coppice::internal {

// The last word is never zero, so equal sets compare equal.
class BitSet {
 public:
  using Words = boost::container::small_vector<std::uint64_t, 3>;  // enough for the tokens of most languages

  BitSet() = default;
  explicit BitSet(Words words) : words_(std::move(words)) {
    while (!words_.empty() && words_.back() == 0) words_.pop_back();
  }

  [[nodiscard]] bool empty() const { return words_.empty(); }
  [[nodiscard]] bool contains(std::uint32_t n) const {
    return n / 64 < words_.size() && ((words_[n / 64] >> (n % 64)) & 1U) != 0;
  }
  [[nodiscard]] bool contains_any(std::span<const std::uint32_t> numbers) const {
    return std::ranges::any_of(numbers, [this](std::uint32_t n) { return contains(n); });
  }
  void insert(std::uint32_t n) {
    if (n / 64 >= words_.size()) words_.resize(n / 64 + 1);
    words_[n / 64] |= std::uint64_t{1} << (n % 64);
  }
  // Whether the set grew.
  bool insert_all(const BitSet& other) {
    if (other.words_.size() > words_.size()) words_.resize(other.words_.size());
    std::uint64_t added = 0;
    for (std::size_t i = 0; i < other.words_.size(); ++i) {
      added |= other.words_[i] & ~words_[i];
      words_[i] |= other.words_[i];
    }
    return added != 0;
  }
  [[nodiscard]] BitSet common(const BitSet& other) const {
    Words words(std::min(words_.size(), other.words_.size()));
    for (std::size_t i = 0; i < words.size(); ++i) words[i] = words_[i] & other.words_[i];
    return BitSet(std::move(words));
  }
  [[nodiscard]] BitSet without(const BitSet& other) const {
    Words words = words_;
    for (std::size_t i = 0; i < std::min(words.size(), other.words_.size()); ++i)
      words[i] &= ~other.words_[i];
    return BitSet(std::move(words));
  }

  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::uint32_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit(i * 64 + static_cast<std::uint32_t>(std::countr_zero(word)));
      }
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> members() const {
    std::vector<std::uint32_t> result;
    for_each([&](std::uint32_t member) { result.push_back(member); });
    return result;
  }
  [[nodiscard]] std::span<const std::uint64_t> words() const { return {words_.data(), words_.size()}; }

  friend bool operator==(const BitSet&, const BitSet&) = default;
  friend std::strong_ordering operator<=>(const BitSet& a, const BitSet& b) {
    return std::lexicographical_compare_three_way(a.words().begin(), a.words().end(), b.words().begin(),
                                                  b.words().end());
  }
  void transfer(auto& archive) { archive(words_); }

 private:
  Words words_;
};

// Grows each set by those that flow into it, until nothing changes. `flows_to[i]` lists the receivers of i.
inline void propagate(std::vector<BitSet>& sets, const std::vector<std::vector<std::uint32_t>>& flows_to) {
  std::vector<std::uint32_t> work;
  std::vector<bool> queued(sets.size(), true);
  for (std::uint32_t i = 0; i < sets.size(); ++i) work.push_back(i);
  while (!work.empty()) {
    const std::uint32_t from = work.back();
    work.pop_back();
    queued[from] = false;
    for (const std::uint32_t to : flows_to[from]) {
      if (sets[to].insert_all(sets[from]) && !queued[to]) {
        queued[to] = true;
        work.push_back(to);
      }
    }
  }
}

}  // namespace coppice::internal
