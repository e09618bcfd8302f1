#include "support/warm_arena.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <memory>
#include <thread>

// AddressSanitizer is told which bytes are in use.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(block, bytes) static_cast<void>(0)
#define ASAN_UNPOISON_MEMORY_REGION(block, bytes) static_cast<void>(0)
#endif

namespace coppice::internal {
namespace {

// The heap does well with less. With more, the arena would keep too much from the rest of the program.
constexpr std::size_t kSmallestText = std::size_t{4} << 10U;
constexpr std::size_t kLargestText = std::size_t{1} << 20U;
// Room for the largest text with nearly a node for each byte. Pages that no parse touches cost nothing.
constexpr std::size_t kArenaBytes = 16 * kLargestText;
constexpr std::size_t kMostArenas = 64;

std::size_t whole_grains(std::size_t bytes) {
  return (bytes + WarmArena::kGrain - 1) / WarmArena::kGrain * WarmArena::kGrain;
}

// Never freed, since a static tree may be destroyed later than anything here.
WarmArena* next_arena() {
  static std::mutex mutex;
  static std::array<WarmArena*, kMostArenas> arenas{};
  static std::size_t threads = 0;
  static const std::size_t count =
      std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, kMostArenas);
  const std::lock_guard lock(mutex);
  WarmArena*& arena = arenas[threads++ % count];
  if (arena != nullptr) return arena;
  std::unique_ptr<char, decltype(&std::free)> room(static_cast<char*>(std::malloc(kArenaBytes)), std::free);
  if (!room) return nullptr;
  arena = new WarmArena({room.get(), kArenaBytes});
  static_cast<void>(room.release());
  return arena;
}

}  // namespace

WarmArena::WarmArena(std::span<char> room) {
  gaps_.reserve(room.size() / kGrain / 2 + 1);  // so that giving back cannot fail
  gaps_.push_back({room.data(), room.data() + room.size()});
  ASAN_POISON_MEMORY_REGION(room.data(), room.size());
}

WarmArena* WarmArena::for_text(std::size_t bytes) {
  if (bytes < kSmallestText || bytes > kLargestText) return nullptr;
  thread_local WarmArena* const own = next_arena();
  return own;
}

std::span<char> WarmArena::take(std::size_t least, std::size_t most) {
  const auto size_of = [](Gap gap) { return static_cast<std::size_t>(gap.end - gap.begin); };
  const std::lock_guard lock(mutex_);
  const auto gap = std::ranges::find_if(gaps_, [&](Gap room) { return size_of(room) >= least; });
  if (gap == gaps_.end()) return {};
  const std::span block(gap->begin, whole_grains(std::clamp(most, least, size_of(*gap))));
  ASAN_UNPOISON_MEMORY_REGION(block.data(), block.size());
  gap->begin += block.size();
  if (gap->begin == gap->end) gaps_.erase(gap);
  return block;
}

void WarmArena::give_back(char* block, std::size_t bytes, std::size_t kept) noexcept {
  Gap freed{block + whole_grains(kept), block + whole_grains(bytes)};
  ASAN_POISON_MEMORY_REGION(block + kept, whole_grains(bytes) - kept);
  if (freed.begin == freed.end) return;
  const std::lock_guard lock(mutex_);
  auto next = std::ranges::lower_bound(gaps_, freed.end, {}, &Gap::begin);
  if (next != gaps_.end() && next->begin == freed.end) {
    freed.end = next->end;
    next = gaps_.erase(next);
  }
  if (next != gaps_.begin() && std::prev(next)->end == freed.begin) {
    std::prev(next)->end = freed.end;
  } else {
    gaps_.insert(next, freed);
  }
}

}  // namespace coppice::internal
