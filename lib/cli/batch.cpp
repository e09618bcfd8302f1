#include "cli/batch.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <set>
#include <thread>

#include "cli/files.hpp"
#include "cli/ordered_output.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace coppice::cli {
namespace {

// Giving each tree's pages back to the system, only to fault them in again for the next file, is slow and
// makes threads wait for each other.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kLargestKeptBlock = 16 << 20;
  mallopt(M_MMAP_THRESHOLD, kLargestKeptBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kLargestKeptBlock);
#endif
}

class Batch {
 public:
  Batch(const Inputs& inputs, Console& console, const BatchJob& job)
      : inputs_(inputs), console_(console), job_(job), output_(console, inputs.list.size()) {}

  Exit run(std::size_t wanted_threads) {
    std::vector<std::thread> threads;
    try {
      while (threads.size() + 1 < std::min(wanted_threads, inputs_.list.size()))
        threads.emplace_back([this] { work(); });
    } catch (const std::system_error&) {
      // The system allows no more threads, and those that it gave can do all the work.
    }
    work();
    for (std::thread& thread : threads) thread.join();
    return exit_;
  }

 private:
  void work() {
    Exit exit = Exit::success;
    while (console_.output_is_open()) {
      const std::size_t number = next_++;
      if (number >= inputs_.list.size()) break;
      OrderedOutput::Job output(output_, number);
      const Report report = process(inputs_.list[number], output);
      exit = std::max(exit, report.exit);
      output.finish(console_.render(report.diagnostics));
    }
    const std::lock_guard lock(mutex_);
    exit_ = std::max(exit_, exit);
  }

  Report process(const Input& input, std::streambuf& output) const {
    try {
      std::ostream stream(&output);
      Report report = job_(input, stream);
      if (stream.bad() && console_.output_is_open()) throw std::bad_alloc();  // which the stream has caught
      return report;
    } catch (const std::bad_alloc&) {
      return {Exit::failure,
              {make_diagnostic(Severity::error, input.path, "the system ran out of memory for the output")}};
    } catch (const FileError& error) {
      return {Exit::trouble, {error.diagnostic()}};
    } catch (const std::exception& error) {
      return {Exit::trouble, {make_diagnostic(Severity::error, input.path, error.what())}};
    }
  }

  const Inputs& inputs_;
  Console& console_;
  const BatchJob& job_;
  OrderedOutput output_;
  std::atomic<std::size_t> next_ = 0;
  std::mutex mutex_;
  Exit exit_ = Exit::success;
};

}  // namespace

Exit run_batch(const BatchSettings& settings, const Inputs& inputs, Console& console, const BatchJob& job) {
  if (inputs.list.size() > 1) {
    keep_freed_memory();
    // Or which table a file gets would depend on the order in which threads come to it.
    std::set<const Grammar*> prepared;
    for (const Input& input : inputs.list) {
      if (input.grammar != nullptr && prepared.insert(input.grammar).second) input.grammar->prepare();
    }
  }
  return Batch(inputs, console, job)
      .run(settings.threads != 0 ? settings.threads : std::thread::hardware_concurrency());
}

std::string path_for_output(const std::string& path, const Console& console) {
  const bool has_control = std::any_of(path.begin(), path.end(), [](unsigned char c) { return c < ' '; });
  return console.output_is_terminal() || has_control ? escape_text(path) : path;
}

}  // namespace coppice::cli
