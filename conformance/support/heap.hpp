// Counts the program's allocations, and makes one fail.
#pragma once

#include <cstdint>

namespace coppice::testing {

// Blocks from `new` that are not yet deleted, and their bytes.
struct HeapUse {
  std::int64_t blocks = 0;
  std::int64_t bytes = 0;
};
HeapUse heap_use();

// After this many more calls of `new` or `realloc` on this thread, one fails. A negative number: none.
void fail_allocation_after(std::int64_t count);
bool allocation_has_failed();

}  // namespace coppice::testing
