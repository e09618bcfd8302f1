#include <algorithm>
#include <fstream>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/index.hpp"
#include "support/index_set.hpp"
#include "support/pod_vector.hpp"
#include "support/rope.hpp"
#include "support/warm_arena.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace coppice::internal {
namespace {

constexpr std::size_t kGrain = WarmArena::kGrain;

struct SmallArena {
  std::vector<char> room = std::vector<char>(64 * kGrain);
  WarmArena arena{room};

  bool is_all_free() {
    const std::span<char> all = arena.take(room.size(), room.size());
    if (!all.empty()) arena.give_back(all.data(), all.size());
    return !all.empty();
  }
};

TEST_CASE_METHOD(SmallArena, "An arena gives the lowest room that fits", "[containers]") {
  const std::span<char> first = arena.take(1, 1);
  const std::span<char> second = arena.take(kGrain + 1, kGrain + 1);
  CHECK((first.data() == room.data() && first.size() == kGrain));
  CHECK((second.data() == &room[kGrain] && second.size() == 2 * kGrain));
  arena.give_back(first.data(), 1);
  const std::span<char> rest = arena.take(kGrain + 1, SIZE_MAX);
  CHECK((rest.data() == &room[3 * kGrain] && rest.size() == 61 * kGrain));
  CHECK(arena.take(kGrain + 1, SIZE_MAX).empty());
  CHECK((arena.take(1, SIZE_MAX).data() == room.data()));
}

TEST_CASE_METHOD(SmallArena, "An arena's blocks never overlap, and its gaps join again", "[containers]") {
  std::mt19937 random(1);
  std::vector<std::pair<std::span<char>, char>> blocks;
  int overwritten = 0;
  int taken = 0;
  for (int round = 0; round < 3000 || !blocks.empty(); ++round) {
    const std::size_t least = 1 + random() % (5 * kGrain);
    if (round < 3000 && random() % 2 == 0) {
      const std::span<char> block = arena.take(least, 2 * least);
      if (block.empty()) continue;
      taken += block.size() >= least;
      std::ranges::fill(block, static_cast<char>(round));
      blocks.emplace_back(block, static_cast<char>(round));
    } else if (!blocks.empty()) {
      std::swap(blocks[random() % blocks.size()], blocks.back());
      const auto [block, mark] = blocks.back();
      overwritten += std::ranges::count(block, mark) != std::ssize(block);
      const std::size_t kept = least < block.size() ? least : 0;
      arena.give_back(block.data(), block.size(), kept);
      blocks.back().first = block.first(kept);
      if (kept == 0) blocks.pop_back();
    }
  }
  CHECK(taken > 500);
  CHECK(overwritten == 0);
  CHECK(is_all_free());
}

TEST_CASE_METHOD(SmallArena, "A vector keeps its items when it shrinks in an arena or leaves it",
                 "[containers]") {
  std::vector<std::uint32_t> items(GENERATE(10U, 5000U, 50'000U));
  std::iota(items.begin(), items.end(), 0);
  {
    PodVector<std::uint32_t> vector;
    CHECK_FALSE(vector.borrow(nullptr, 1, 1));
    CHECK_FALSE(vector.borrow(&arena, room.size(), room.size()));
    REQUIRE(vector.borrow(&arena, 1, room.size()));
    for (const std::uint32_t item : items) vector.push_back(item);
    vector.shrink_to_fit();
    const std::span<char> spare = arena.take(1, SIZE_MAX);
    std::ranges::fill(spare, 'x');
    CHECK(spare.size() >= 44 * kGrain);
    arena.give_back(spare.data(), spare.size());
    const PodVector<std::uint32_t> moved = std::move(vector);
    CHECK(moved.is_borrowed() == (moved.used_bytes() <= room.size()));
    CHECK(std::equal(moved.begin(), moved.end(), items.begin(), items.end()));
  }
  CHECK(is_all_free());
}

#ifdef __SANITIZE_ADDRESS__
TEST_CASE("AddressSanitizer sees the end of a block in the arena, and when it is freed", "[containers]") {
  constexpr std::size_t kBytes = 5000;
  PodVector<char> text;
  REQUIRE(text.borrow(WarmArena::for_text(kBytes), 2 * kBytes, 2 * kBytes));
  text.resize(kBytes);
  text.shrink_to_fit();
  const char* const block = text.data();
  CHECK((__asan_address_is_poisoned(block + kBytes - 1) == 0 &&
         __asan_address_is_poisoned(block + kBytes) != 0));
  text = {};
  CHECK(__asan_address_is_poisoned(block) != 0);
}
#endif

struct Counted {
  struct Totals {
    std::uint32_t count = 0;
    std::uint32_t sum = 0;
    Totals operator+(const Totals& next) const { return {count + next.count, sum + next.sum}; }
  } totals;
};

TEST_CASE("A rope is cut, joined and searched as a vector is", "[containers]") {
  std::mt19937 random(1);
  Rope<Counted> rope;
  std::vector<std::uint32_t> values;
  const auto up_to = [&](std::uint32_t most) { return static_cast<std::uint32_t>(random() % (most + 1)); };
  const auto is_some = [](const Counted::Totals& run) { return run.sum != 0; };
  int wrong = 0;
  for (int round = 0; round < 2000; ++round) {
    const std::uint32_t begin = up_to(size32(values));
    const std::uint32_t end = std::min(size32(values), begin + up_to(1));
    const std::uint32_t value = up_to(9) == 0 ? up_to(100) : 0;
    rope = rope.slice(0, begin) + Rope(Counted{{1, value}}) + rope.slice(end, rope.size());
    values.insert(values.erase(values.begin() + begin, values.begin() + end), value);

    const std::uint32_t from = up_to(size32(values));
    const auto next = std::find_if(values.begin() + from, values.end(), std::identity());
    const auto found =
        rope.first(from, [&](const auto& /*before*/, const auto& run) { return is_some(run); });
    wrong += found.before.count != next - values.begin() ||
             found.before.sum != std::accumulate(values.begin(), next, 0U);
    wrong += rope.after_last(from, is_some) !=
             values.rend() - std::find_if(values.rend() - from, values.rend(), std::identity());
  }
  CHECK(wrong == 0);
  CHECK(rope.size() == values.size());
}

#ifdef __linux__
TEST_CASE("A large vector is one mapping, which the system can grow without a copy", "[containers]") {
  PodVector<char> vector;
  vector.reserve((std::size_t{64} << 20U) - GENERATE(0U, 8U, 16U, 24U, 32U));
  const auto first = reinterpret_cast<std::uintptr_t>(vector.data());
  std::ifstream maps("/proc/self/maps");
  std::uintptr_t start = 0;
  std::uintptr_t end = 0;
  for (std::string rest; end <= first && maps >> std::hex >> start && maps.ignore() >> end;)
    std::getline(maps, rest);
  CHECK(end >= first + malloc_usable_size(vector.data()));
}
#endif

TEST_CASE("An index set tells values with the same hash apart", "[containers]") {
  IndexSet set;
  std::vector<std::uint32_t> values;
  int wrong = 0;
  for (std::uint32_t round = 0; round < 1500; ++round) {
    const std::uint32_t value = round % 500;
    const std::uint32_t index = set.find_or_add(value % 7, size32(values),
                                                [&](std::uint32_t known) { return values[known] == value; });
    if (index == values.size()) values.push_back(value);
    wrong += index != value;
  }
  CHECK(wrong == 0);
  CHECK(values.size() == 500);
}

}  // namespace
}  // namespace coppice::internal
