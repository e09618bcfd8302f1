// Runs one job for each input, on several threads, with the output in the order of the inputs.
#pragma once

#include <functional>
#include <ostream>

#include "cli/inputs.hpp"

namespace coppice::cli {

struct Report {
  Exit exit = Exit::success;
  std::vector<Diagnostic> diagnostics{};
};

using BatchJob = std::function<Report(const Input& input, std::ostream& output)>;

// Gives the greatest exit status. A job that throws does not stop the others. Jobs begin while `list` is
// still finding inputs, but their output waits for its end, and none shows if it throws.
Exit run_batch(const BatchSettings& settings, Console& console,
               const std::function<void(const InputSink&)>& list, const BatchJob& job);

// For the start of a line of output. A script gets a path's own bytes, unless they would break the line.
std::string path_for_output(const std::string& path, const Console& console);

}  // namespace coppice::cli
