#include "cli/batch.hpp"

#include <algorithm>
#include <mutex>
#include <set>
#include <thread>

#include "cli/files.hpp"
#include "cli/input_queue.hpp"
#include "cli/ordered_output.hpp"
#include "cli/threads.hpp"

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
  Batch(std::size_t threads, Console& console, const BatchJob& job)
      : wanted_threads_(threads), console_(console), job_(job), output_(console) {}

  Exit run(const std::function<void(const InputSink&)>& list) {
    try {
      list([this](Input input) { add(std::move(input)); });
    } catch (...) {
      queue_.abandon();
      output_.discard();
      join();
      throw;
    }
    queue_.close();
    output_.open(inputs_);
    work();
    join();
    return exit_;
  }

 private:
  // One input alone is parsed with whatever table there is, and on this thread.
  void add(Input input) {
    const Grammar* const grammar = input.grammar;
    if (++inputs_ == 1) {
      first_grammar_ = grammar;
      return queue_.add(std::move(input));
    }
    if (inputs_ == 2) {
      keep_freed_memory();
      prepare(first_grammar_);
    }
    prepare(grammar);
    queue_.add(std::move(input));
    if (threads_.size() + 1 < wanted_threads_) add_thread();
  }

  // Or which table a file gets would depend on the order in which threads come to it.
  void prepare(const Grammar* grammar) {
    if (grammar != nullptr && prepared_.insert(grammar).second) grammar->prepare();
  }

  void add_thread() {
    try {
      threads_.reserve(threads_.size() + 1);  // a running thread must not be dropped
      threads_.push_back(start_thread([this] { work(); }));
    } catch (const std::system_error&) {
      wanted_threads_ = 0;  // the system allows no more, and those that it gave can do all the work
    }
  }

  void join() {
    for (std::thread& thread : threads_) thread.join();
  }

  void work() {
    Exit exit = Exit::success;
    while (console_.output_is_open()) {
      const std::optional<InputQueue::Numbered> next = queue_.take();
      if (!next) break;
      OrderedOutput::Job output(output_, next->number);
      const Report report = process(next->input, output);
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

  std::size_t wanted_threads_;
  Console& console_;
  const BatchJob& job_;
  OrderedOutput output_;
  InputQueue queue_;
  std::size_t inputs_ = 0;
  const Grammar* first_grammar_ = nullptr;
  std::set<const Grammar*> prepared_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  Exit exit_ = Exit::success;
};

}  // namespace

Exit run_batch(const BatchSettings& settings, Console& console,
               const std::function<void(const InputSink&)>& list, const BatchJob& job) {
  return Batch(settings.threads != 0 ? settings.threads : std::thread::hardware_concurrency(), console, job)
      .run(list);
}

std::string path_for_output(const std::string& path, const Console& console) {
  const bool has_control = std::any_of(path.begin(), path.end(), [](unsigned char c) { return c < ' '; });
  return console.output_is_terminal() || has_control ? escape_text(path) : path;
}

}  // namespace coppice::cli
