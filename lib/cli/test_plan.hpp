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
  std::string grammar;   // as for -g
  std::string language;  // the grammar whose coverage it adds to
  std::string problem;   // why it cannot be run
};

std::vector<TestSource> plan_tests(const TestSettings& settings);

}  // namespace coppice::cli
