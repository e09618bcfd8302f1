#include "differential/watchdog.hpp"

#include <unistd.h>

#include <csignal>
#include <map>

namespace coppice::differential {
namespace {

constexpr unsigned kHangSeconds = 300;

std::string last_words;
std::map<int, struct sigaction> earlier_actions;

// The signal then goes to whoever had it before, which may be a sanitizer.
void say_last_words(int signal) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, last_words.data(), last_words.size());
  sigaction(signal, &earlier_actions.at(signal), nullptr);
  if (signal == SIGALRM || signal == SIGABRT) raise(signal);
}

}  // namespace

void watch(const std::string& attempt) {
  last_words = "A crash or a hang with " + attempt;
  alarm(kHangSeconds);
  if (!earlier_actions.empty()) return;
  struct sigaction action {};
  action.sa_handler = say_last_words;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM}) {
    sigaction(signal, &action, &earlier_actions[signal]);
  }
}

}  // namespace coppice::differential
