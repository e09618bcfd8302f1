// A hint to the system about large blocks.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace coppice::internal {

// The first touch of each small page is a fault, and for one large file those cost more than the parse.
inline void prefer_large_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kWorthwhile = std::size_t{4} << 20U;
  if (bytes < kWorthwhile) return;
  // From the start of the first page, since a mapping that advice has split can no longer grow in place.
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(block) % static_cast<std::size_t>(getpagesize());
  madvise(static_cast<char*>(block) - lead, bytes + lead, MADV_HUGEPAGE);
#endif
}

}  // namespace coppice::internal
