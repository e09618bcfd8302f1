#include "cli/progress.hpp"

#include <fmt/core.h>

#include <string>

namespace coppice::cli {
namespace {

constexpr std::chrono::milliseconds kFirstDraw(250);
constexpr std::chrono::milliseconds kBetweenDraws(100);
constexpr std::size_t kBarWidth = 30;

}  // namespace

Progress::Progress(Console& console, std::size_t total)
    : console_(console), total_(total), next_draw_(std::chrono::steady_clock::now() + kFirstDraw) {}

void Progress::update(std::size_t done) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_draw_ || done == total_) return;
  next_draw_ = now + kBetweenDraws;
  console_.show_progress(fmt::format("[{:<{}}] {:3}% {}/{} files",
                                     std::string(kBarWidth * done / total_, '='), kBarWidth,
                                     100 * done / total_, done, total_));
}

}  // namespace coppice::cli
