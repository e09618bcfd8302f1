// `coppice parse`
#include <fmt/format.h>

#include <atomic>
#include <chrono>

#include "cli/batch.hpp"
#include "cli/commands.hpp"

namespace coppice::cli {
namespace {

struct Totals {
  std::atomic<std::uint64_t> files = 0;
  std::atomic<std::uint64_t> bytes = 0;
  std::atomic<std::uint64_t> nodes = 0;
  std::atomic<std::uint64_t> forks = 0;
  std::atomic<std::uint64_t> graph_forks = 0;

  void add(const Statistics& file) {
    ++files;
    bytes += file.bytes;
    nodes += file.nodes;
    forks += file.forks;
    graph_forks += file.graph_forks;
  }

  [[nodiscard]] std::string describe(double seconds, std::size_t states) const {
    return fmt::format(
        "files: {}\nbytes: {}\nseconds: {:.3f}\nMB/s: {:.1f}\nnodes: {}\nforks: {}\ngraph forks: {}\nstates "
        "built: {}\n",
        files.load(), bytes.load(), seconds, seconds > 0 ? static_cast<double>(bytes) / 1e6 / seconds : 0,
        nodes.load(), forks.load(), graph_forks.load(), states);
  }
};

}  // namespace

Exit run_parse(const ParseSettings& settings, GrammarCache& grammars, Console& console) {
  // Loading a grammar is no part of the time that `--stat` shows.
  if (!settings.grammar.empty()) grammars.get(settings.grammar);
  const bool several = names_several_inputs(settings);
  const auto list = [&](const InputSink& take) { list_inputs(settings, grammars, console, take); };
  Totals totals;
  const auto start = std::chrono::steady_clock::now();
  const Exit exit = run_batch(settings, console, list, [&](const Input& input, std::ostream& output) {
    const Tree tree = parse_input(input, settings.parse_options);
    if (settings.statistics) totals.add(tree.statistics());
    if (!settings.quiet) {
      WriteOptions options = settings.write_options;
      options.terminal = console.output_is_terminal();
      if (several) options.line_prefix = path_for_output(tree.path(), console) + '\t';
      tree.write(output, settings.format, options);
    }
    return Report{std::max(exit_for(tree.failure()), tree.has_errors() ? Exit::failure : Exit::success),
                  tree.diagnostics()};
  });
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  if (settings.statistics) console.message(totals.describe(time.count(), grammars.states_built()));
  return exit;
}

}  // namespace coppice::cli
