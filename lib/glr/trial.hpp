// Tries the ways on from a fork on states alone, with no nodes, until only one is left.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "glr/cell_stack.hpp"
#include "glr/probe.hpp"
#include "glr/workspace.hpp"

namespace coppice::internal {

class Trial {
 public:
  explicit Trial(Workspace& workspace) : work_(workspace), cells_(workspace) {}

  // For a fork at the top of the plain stack. Gives nothing if the graph stack must decide.
  std::optional<Choice> decide(Match match, Action fork);

 private:
  struct Thread {
    std::uint32_t top;
    std::uint32_t position;
    std::uint32_t origin;  // its choice at the fork
    bool scanned;
    Choice next;
  };
  enum class Fate : std::uint8_t { shifted, ended, undecidable };

  std::optional<Choice> probe(Match match, Action fork);
  std::optional<Choice> race(Match match, Action fork);

  bool branch(Thread thread, Action fork);
  Fate advance(Thread& thread);

  Workspace& work_;
  CellStack cells_;
  PodVector<Thread> threads_;
  PodVector<Choice> choices_;
};

}  // namespace coppice::internal
