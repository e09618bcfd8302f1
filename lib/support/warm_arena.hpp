// Memory for the two large blocks of a parse, the text and the nodes, that one parse after another reuses.
//
// In the general heap, small lasting blocks settle between these. Each larger file then touches new pages
// while the old ones lie idle, and a tree that outgrows its block is copied. Here a block takes the lowest
// room that fits, so the pages in use are about those of the largest parse, and a tree can start with all
// the room there is.
#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

namespace coppice::internal {

// Safe to use from many threads. A call is linear in the number of gaps, which is at most half the grains.
class WarmArena {
 public:
  // Blocks begin and end at multiples of this.
  static constexpr std::size_t kGrain = 1024;

  // The room must be whole grains, and outlive the arena.
  explicit WarmArena(std::span<char> room);

  // The calling thread's, if a text of this size is worth it and there is memory for one. Else null. There
  // is at most one for each processor, and they last as long as the program.
  static WarmArena* for_text(std::size_t bytes);

  // The first gap with room for `least` bytes, or as much of it as `most` needs. Empty if there is none.
  std::span<char> take(std::size_t least, std::size_t most);
  // Frees a block that has room for `bytes`, apart from what its first `kept` bytes need.
  void give_back(char* block, std::size_t bytes, std::size_t kept = 0) noexcept;

 private:
  struct Gap {
    char* begin;
    char* end;
  };

  std::mutex mutex_;
  std::vector<Gap> gaps_;  // in order, and never side by side
};

}  // namespace coppice::internal
