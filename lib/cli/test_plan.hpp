// From the paths on the command line to the files to test, each with its grammar.
#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"

namespace coppice::cli {

struct TestSource {
  enum class Kind { test_file, accept, reject, either };
  Kind kind = Kind::test_file;
  std::string path;
  std::string grammar;         // as for -g
  std::string language;        // the grammar whose coverage it adds to
  std::string problem;         // why it cannot be run
  bool lacks_grammar = false;  // that is the problem, so only tests with `:language` can run
};

std::vector<TestSource> plan_tests(const TestSettings& settings);

// The grammar that `:language(NAME)` means in this file, as for -g. Empty if there is none.
std::string grammar_for_language(const TestSource& source, const std::string& name);

// Throws FileError if the report would take the place of a test or a grammar, as in `--junit *.test`.
void check_report_path(const std::string& report, const std::vector<TestSource>& sources);

}  // namespace coppice::cli
