// Runs the engine without the GIL, in a way that survives Ctrl-C, a fork, and the end of the interpreter.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <exception>
#include <functional>

#include "coppice/grammar.hpp"

namespace coppice::python {

// While one lives, its thread does not hold the GIL. A fork waits until each is gone or in `with_gil`, since
// the child would inherit the engine's locks as they are.
class WithoutGil {
 public:
  WithoutGil() { release(); }
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() { acquire(); }

  // For a callback from the engine, whether or not this thread holds the GIL.
  static void with_gil(const std::function<void()>& job);

  // For ParseOptions::poll: lets a fork happen, and runs signal handlers. True if one of those has raised.
  bool poll();
  // Raises that.
  void finish() const {
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  static void release();
  static void acquire();

  std::chrono::steady_clock::time_point last_look_ = std::chrono::steady_clock::now();
  std::exception_ptr raised_;
};

// Gives what `job(options)` gives.
auto interruptibly(ParseOptions options, auto job) {
  WithoutGil released;
  options.poll = [&] { return released.poll(); };
  auto result = job(options);
  released.finish();
  return result;
}

// Use it in place of `function(*arguments)` under C++ frames. A daemon thread stays in it if Python ends.
pybind11::object call(pybind11::handle function, const pybind11::tuple& arguments);

void make_forks_wait();

}  // namespace coppice::python
