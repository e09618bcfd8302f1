// Clang 14 cannot compile the algorithms of libstdc++ that give a std::ranges::subrange.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace coppice::internal {

// As std::ranges::equal_range.
template <typename T>
std::span<const T> with_key(const std::vector<T>& sorted, const auto& key, auto key_of) {
  const auto first = std::ranges::lower_bound(sorted, key, {}, key_of);
  return {first, std::ranges::upper_bound(first, sorted.end(), key, {}, key_of)};
}

}  // namespace coppice::internal
