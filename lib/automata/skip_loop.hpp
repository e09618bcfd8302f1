// Loops that skip a run of characters from one ASCII set, many bytes at a time.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace coppice::internal {

// The character c is bit c / 16 of byte c % 16, which suits a vector's table look-up.
using AsciiSet = std::array<std::uint8_t, 16>;

// Gives the first byte from `at` on that is not in the set, whose 16 bytes are at `set`. There must be
// one, and the 64 bytes from it on must be readable.
using SkipLoop = const char* (*)(const char* at, const void* set);

struct NamedSkipLoop {
  std::string_view name;
  SkipLoop loop;
};

// Those that this machine can run, best first. The last is the scalar one.
std::vector<NamedSkipLoop> skip_loops();

// With BMI and BMI2, which code that is compiled for AVX2 uses too.
bool has_avx2();

}  // namespace coppice::internal
