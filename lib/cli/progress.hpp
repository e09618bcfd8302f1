// The progress bar of a long run.
#pragma once

#include <chrono>
#include <cstddef>

#include "cli/console.hpp"

namespace coppice::cli {

class Progress {
 public:
  Progress(Console& console, std::size_t total);

  // Draws nothing early in a run, and seldom after that.
  void update(std::size_t done);

 private:
  Console& console_;
  std::size_t total_;
  std::chrono::steady_clock::time_point next_draw_;
};

}  // namespace coppice::cli
