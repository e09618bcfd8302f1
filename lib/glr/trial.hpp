// Tries the ways on from a fork on states alone, with no nodes, until only one is left.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "glr/probe.hpp"
#include "glr/workspace.hpp"

namespace coppice::internal {

class Trial {
 public:
  explicit Trial(Workspace& workspace) : work_(workspace) {}

  // For a fork at the top of the plain stack. Gives nothing if the graph stack must decide.
  std::optional<Choice> decide(Match match, Action fork);

 private:
  // Threads share cells, which never change. Numbers below the stack's size are its entries.
  struct Cell {
    StackEntry entry;
    std::uint32_t below;
  };
  struct Thread {
    std::uint32_t top;
    std::uint32_t position;
    std::uint32_t origin;  // its choice at the fork
    bool scanned;
    Choice next;
  };
  enum class Fate : std::uint8_t { shifted, ended, undecidable };

  [[nodiscard]] const StackEntry& entry(std::uint32_t cell) const {
    return cell < base_ ? work_.stack[cell] : cells_[cell - base_].entry;
  }
  [[nodiscard]] std::uint32_t below(std::uint32_t cell) const {
    return cell < base_ ? cell - 1 : cells_[cell - base_].below;
  }
  std::optional<Choice> probe(Match match, Action fork);
  std::optional<Choice> race(Match match, Action fork);
  std::uint32_t push(StackEntry entry, std::uint32_t below);
  bool branch(Thread thread, Action fork);
  Fate advance(Thread& thread);
  bool reduce(Thread& thread, std::uint32_t production);
  [[nodiscard]] bool same_stack(std::uint32_t a, std::uint32_t b) const;

  Workspace& work_;
  std::uint32_t base_ = 0;
  PodVector<Cell> cells_;
  PodVector<Thread> threads_;
  PodVector<Choice> choices_;
  PodVector<StackEntry> children_;
};

}  // namespace coppice::internal
