// The engine refers to everything by 32-bit index.
#pragma once

#include <cstdint>
#include <utility>

namespace coppice::internal {

// No index, no position, or no bound.
inline constexpr std::uint32_t kNone = UINT32_MAX;

template <typename Container>
std::uint32_t size32(const Container& container) {
  return static_cast<std::uint32_t>(container.size());
}

// Appends a value and gives its index.
template <typename Container, typename Value>
std::uint32_t append(Container& container, Value&& value) {
  container.push_back(std::forward<Value>(value));
  return size32(container) - 1;
}

}  // namespace coppice::internal
