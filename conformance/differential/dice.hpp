// Random choices that are the same on every platform, which the standard distributions are not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>

namespace coppice::differential {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(engine_() % bound); }
  std::size_t between(std::size_t low, std::size_t high) { return low + below(high - low + 1); }
  bool percent(std::size_t chance) { return below(100) < chance; }
  auto pick(const auto& choices) {
    return *std::next(std::begin(choices), static_cast<long>(below(std::size(choices))));
  }
  const char* one_of(std::initializer_list<const char*> choices) { return pick(choices); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace coppice::differential
