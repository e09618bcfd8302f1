#include "gil.hpp"

#include <pthread.h>

#include <atomic>
#include <thread>
#include <utility>

namespace coppice::python {
namespace {

using namespace std::chrono_literals;

// Taking the GIL from a busy thread costs 5 ms.
constexpr auto kTimeBetweenLooks = 100ms;
// A call that does not poll for this long is waiting for a file, and then holds no lock.
constexpr auto kLongestWaitToFork = 5s;

std::atomic<int> threads_in_engine = 0;
std::atomic<bool> is_forking = false;
thread_local PyThreadState* released_state = nullptr;

// Once Python is ending, it ends any other thread that wants the GIL by unwinding its stack. That would abort
// in a destructor, or touch Python's objects. So the thread sleeps instead, as it does from Python 3.14 on.
[[gnu::noinline]] void sleep_if_python_ends(const std::function<void()>& step) {
  try {
    step();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(1h);
  }
}

// The thread that forks holds the GIL, so no other can enter the engine meanwhile.
void wait_for_engine() {
  is_forking = true;
  const auto deadline = std::chrono::steady_clock::now() + kLongestWaitToFork;
  while (threads_in_engine > 0 && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(100us);
}

}  // namespace

void WithoutGil::release() {
  ++threads_in_engine;
  released_state = PyEval_SaveThread();
}

void WithoutGil::acquire() {
  --threads_in_engine;
  sleep_if_python_ends([] { PyEval_RestoreThread(std::exchange(released_state, nullptr)); });
}

void WithoutGil::with_gil(const std::function<void()>& job) {
  if (released_state == nullptr) return job();
  acquire();
  try {
    job();
  } catch (...) {
    release();
    throw;
  }
  release();
}

bool WithoutGil::poll() {
  if (raised_) return true;
  if (!is_forking && std::chrono::steady_clock::now() - last_look_ < kTimeBetweenLooks) return false;
  with_gil([&] {
    if (PyErr_CheckSignals() != 0) raised_ = std::make_exception_ptr(pybind11::error_already_set());
  });
  last_look_ = std::chrono::steady_clock::now();
  return raised_ != nullptr;
}

pybind11::object call(pybind11::handle function, const pybind11::tuple& arguments) {
  PyObject* result = nullptr;
  sleep_if_python_ends([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(result);
}

void make_forks_wait() {
  pthread_atfork(
      wait_for_engine, [] { is_forking = false; },
      [] {
        is_forking = false;
        threads_in_engine = 0;
      });
}

}  // namespace coppice::python
