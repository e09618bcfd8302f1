// Puts off the end of the process while files are half done.
#pragma once

namespace coppice::cli {

// A signal that would end the process does so when the last hold of any thread is gone. Once one has come, no
// new hold begins: its thread waits for the end.
class SignalHold {
 public:
  SignalHold();
  SignalHold(const SignalHold&) = delete;
  SignalHold& operator=(const SignalHold&) = delete;
  ~SignalHold();
};

}  // namespace coppice::cli
