// Lets the processor work ahead with a value that it does not have yet.
#pragma once

#include <cstdint>

namespace coppice::internal {

// Gives `actual`, and keeps it in `guess`. While the guess is mostly right, the comparison is a predicted
// branch, and what follows need not wait for the chain of loads behind `actual`.
[[gnu::always_inline]] inline std::uint32_t guessed(std::uint32_t actual, std::uint32_t& guess) {
  std::uint32_t value = guess;
  std::uint32_t hidden = value;
  asm("" : "+r"(hidden));  // or the compiler would see that both ways give `actual`
  if (hidden != actual) [[unlikely]] {
    asm volatile("");  // or it would use a conditional move
    value = guess = actual;
  }
  return value;
}

}  // namespace coppice::internal
