#include "support/heap.hpp"

#include <malloc.h>

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::int64_t> live_blocks;
std::atomic<std::int64_t> live_bytes;
thread_local std::int64_t allocations_left = -1;

bool may_allocate() {
  return allocations_left < 0 || allocations_left-- != 0;
}

void count(void* block, std::int64_t sign) {
  if (block == nullptr) return;
  live_blocks += sign;
  live_bytes += sign * static_cast<std::int64_t>(malloc_usable_size(block));
}

}  // namespace

// The linker's --wrap sends the program's calls here.
extern "C" void* __real_realloc(void* block, std::size_t size);
extern "C" void* __wrap_realloc(void* block, std::size_t size) {
  return may_allocate() ? __real_realloc(block, size) : nullptr;
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  void* const block = std::malloc(size);
  count(block, 1);
  return block;
}

void* operator new(std::size_t size) {
  void* const block = may_allocate() ? operator new(size, std::nothrow) : nullptr;
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept {
  count(block, -1);
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept {
  operator delete(block);
}

namespace coppice::testing {

HeapUse heap_use() {
  return {live_blocks, live_bytes};
}

void fail_allocation_after(std::int64_t count) {
  allocations_left = count;
}

bool allocation_has_failed() {
  return allocations_left < 0;
}

}  // namespace coppice::testing
