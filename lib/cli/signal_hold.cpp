#include "cli/signal_hold.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace coppice::cli {
namespace {

// One word, so that a handler can change it: the number of holds times kOneHold, plus the signal that waits.
constexpr int kOneHold = 256;
static_assert(NSIG <= kOneHold);
std::atomic<int> hold_state = 0;

void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void put_off(int signal) {
  int state = hold_state;
  while (state % kOneHold == 0 && !hold_state.compare_exchange_weak(state, state + signal)) {
  }
  if (state < kOneHold) end_by(signal);
}

void catch_ending_signals() {
  // These end no process, or come from a fault that cannot wait.
  constexpr std::array kOthers{SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH,
                               SIGSEGV, SIGBUS,  SIGFPE,  SIGILL,  SIGTRAP, SIGSYS};
  for (int signal = 1; signal < NSIG; ++signal) {
    struct sigaction action {};
    // One that is ignored, as under nohup, stays so.
    if (std::ranges::count(kOthers, signal) != 0 || sigaction(signal, nullptr, &action) != 0 ||
        action.sa_handler != SIG_DFL)
      continue;
    action.sa_handler = put_off;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace

SignalHold::SignalHold() {
  static std::once_flag caught;
  std::call_once(caught, catch_ending_signals);
  int state = hold_state;
  do {
    while (state % kOneHold != 0) pause();
  } while (!hold_state.compare_exchange_weak(state, state + kOneHold));
}

SignalHold::~SignalHold() {
  const int state = hold_state -= kOneHold;
  if (state > 0 && state < kOneHold) end_by(state);
}

}  // namespace coppice::cli
