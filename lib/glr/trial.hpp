// Decides a fork of the plain stack by looking ahead on states alone.
//
// Most forks have one likely winner and losers that die at once, so a probe first follows each of those for a
// few tokens. If two ways are still alive, a race runs all side by side until only one is left.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "glr/state_machine.hpp"

namespace coppice::internal {

// One way on from a fork.
struct Choice {
  Match match;
  Action action;  // unknown: as the table says
};

class Trial {
 public:
  explicit Trial(Workspace& workspace) : work_(workspace), states_(workspace) {}

  // A fork is left undecided if that needs the text from here on. kNone for no such bound.
  void set_horizon(std::uint32_t position) { horizon_ = position; }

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

  bool probe(Match match, Action fork, Action& favourite, std::size_t cells);
  bool dies_soon(std::uint32_t top, Choice choice);
  std::optional<Choice> race(Match match, Action fork);
  bool branch(Thread thread, Action fork);
  Fate advance(Thread& thread);

  Workspace& work_;
  StateMachine states_;
  std::uint32_t horizon_ = kNone;
  std::size_t probe_cells_ = 0;
  std::vector<Action> favourites_;  // by fork: its last winner
  PodVector<Thread> threads_;
};

}  // namespace coppice::internal
