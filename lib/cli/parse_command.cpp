// `coppice parse`
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <new>
#include <ostream>
#include <system_error>
#include <thread>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/ordered_output.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace coppice::cli {
namespace {

struct Totals {
  Exit exit = Exit::success;
  std::size_t files = 0;
  Statistics statistics;

  void add(const Totals& other) {
    exit = std::max(exit, other.exit);
    files += other.files;
    statistics.bytes += other.statistics.bytes;
    statistics.nodes += other.statistics.nodes;
    statistics.forks += other.statistics.forks;
    statistics.graph_forks += other.statistics.graph_forks;
  }
};

Exit exit_for(const Tree& tree) {
  if (tree.failure() == Failure::unreadable) return Exit::trouble;
  return tree.has_errors() ? Exit::failure : Exit::success;
}

// Giving each tree's pages back to the system, only to fault them in again for the next file, is slow and
// makes threads wait for each other.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kLargestKeptBlock = 16 << 20;
  mallopt(M_MMAP_THRESHOLD, kLargestKeptBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kLargestKeptBlock);
#endif
}

class ParseRun {
 public:
  ParseRun(const ParseSettings& settings, const Inputs& inputs, Console& console)
      : settings_(settings), inputs_(inputs), console_(console), output_(console, inputs.list.size()) {}

  Totals run() {
    const std::size_t wanted =
        settings_.threads != 0 ? settings_.threads : std::thread::hardware_concurrency();
    std::vector<std::thread> threads;
    try {
      while (threads.size() + 1 < std::min(wanted, inputs_.list.size()))
        threads.emplace_back([this] { work(); });
    } catch (const std::system_error&) {
      // The system allows no more threads, and those that it gave can do all the work.
    }
    work();
    for (std::thread& thread : threads) thread.join();
    return totals_;
  }

 private:
  void work() {
    Totals totals;
    while (console_.output_is_open()) {
      const std::size_t number = next_++;
      if (number >= inputs_.list.size()) break;
      OrderedOutput::Job job(output_, number);
      job.finish(console_.render(process(inputs_.list[number], job, totals)));
    }
    const std::lock_guard lock(totals_mutex_);
    totals_.add(totals);
  }

  std::vector<Diagnostic> process(const Input& input, std::streambuf& output, Totals& totals) const {
    try {
      const Tree tree = parse(input);
      totals.add({exit_for(tree), 1, tree.statistics()});
      if (!settings_.quiet) write(tree, output);
      return tree.diagnostics();
    } catch (const std::bad_alloc&) {
      totals.exit = std::max(totals.exit, Exit::failure);
      return {make_diagnostic(Severity::error, input.path, "the system ran out of memory for the output")};
    } catch (const std::exception& error) {
      totals.exit = Exit::trouble;
      return {make_diagnostic(Severity::error, input.path, error.what())};
    }
  }

  [[nodiscard]] Tree parse(const Input& input) const {
    if (input.grammar == nullptr) return Tree::unreadable(input.path, input.problem);
    if (input.path != kStandardInput) return input.grammar->parse_file(input.path, settings_.parse_options);
    ParseOptions options = settings_.parse_options;
    options.path = "<stdin>";
    return input.grammar->parse_stream(stdin, options);
  }

  void write(const Tree& tree, std::streambuf& output) const {
    WriteOptions options = settings_.write_options;
    options.terminal = console_.output_is_terminal();
    if (inputs_.several) {
      // A script gets a path's own bytes, unless they would break the line or its columns.
      const std::string& path = tree.path();
      const bool has_control = std::any_of(path.begin(), path.end(), [](unsigned char c) { return c < ' '; });
      options.line_prefix = (options.terminal || has_control ? escape_text(path) : path) + '\t';
    }
    std::ostream stream(&output);
    tree.write(stream, settings_.format, options);
    if (stream.bad() && console_.output_is_open()) throw std::bad_alloc();  // which the stream has caught
  }

  const ParseSettings& settings_;
  const Inputs& inputs_;
  Console& console_;
  OrderedOutput output_;
  std::atomic<std::size_t> next_ = 0;
  std::mutex totals_mutex_;
  Totals totals_;
};

std::string describe_totals(const Totals& totals, double seconds, std::size_t states) {
  const Statistics& sum = totals.statistics;
  return fmt::format(
      "files: {}\nbytes: {}\nseconds: {:.3f}\nMB/s: {:.1f}\nnodes: {}\nforks: {}\ngraph forks: {}\nstates "
      "built: {}\n",
      totals.files, sum.bytes, seconds, seconds > 0 ? static_cast<double>(sum.bytes) / 1e6 / seconds : 0,
      sum.nodes, sum.forks, sum.graph_forks, states);
}

}  // namespace

Exit run_parse(const ParseSettings& settings, Console& console) {
  GrammarCache grammars(settings.grammar_options, console);
  const Inputs inputs = gather_inputs(settings, grammars, console);
  if (inputs.list.size() > 1) keep_freed_memory();
  const auto start = std::chrono::steady_clock::now();
  const Totals totals = ParseRun(settings, inputs, console).run();
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  if (settings.statistics) console.message(describe_totals(totals, time.count(), grammars.states_built()));
  return totals.exit;
}

}  // namespace coppice::cli
