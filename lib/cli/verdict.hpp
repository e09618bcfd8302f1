// Compares the result of a parse with what a test expects.
#pragma once

#include <string>

#include "cli/test_file.hpp"
#include "coppice/tree.hpp"

namespace coppice::cli {

struct Verdict {
  std::string complaint;    // lines that are safe for a terminal; empty if the test passes
  std::string new_trees{};  // if other expected trees would make it pass, those
};

Verdict judge_test(const TestCase& test, const Tree& tree);
Verdict judge_accepted(const Tree& tree);
Verdict judge_rejected(const Tree& tree);

}  // namespace coppice::cli
