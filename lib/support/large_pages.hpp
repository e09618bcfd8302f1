// A hint to the system about large blocks.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace coppice::internal {

// The first touch of each small page is a fault, and for one large file those cost more than the parse.
// The block is from `malloc`.
inline void prefer_large_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kWorthwhile = std::size_t{4} << 20U;
  if (bytes < kWorthwhile) return;
  // For every page of the block, whose last may hold none of `bytes`. A mapping that advice has split cannot
  // grow without a copy.
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(block) % static_cast<std::size_t>(getpagesize());
  madvise(static_cast<char*>(block) - lead, lead + malloc_usable_size(block), MADV_HUGEPAGE);
#endif
}

}  // namespace coppice::internal
