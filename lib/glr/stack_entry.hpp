// One phrase on the plain stack.
#pragma once

#include <cstdint>

namespace coppice::internal {

struct StackEntry {
  std::uint32_t row;
  std::uint32_t position;  // after its phrase and that phrase's layout
  std::uint32_t traits;
  std::uint32_t nodes;  // the end of its flat nodes
};

}  // namespace coppice::internal
