// Test results as JUnit XML.
#pragma once

#include <span>
#include <string>

namespace coppice::cli {

struct TestResult {
  std::string suite;  // a .test file, or the folder of a suite's file
  std::string name;
  std::string complaint;  // empty if it passed
  bool is_skipped = false;
};

// Neighbouring results of one suite are grouped.
std::string junit_xml(std::span<const TestResult> results);

std::size_t count_skipped(std::span<const TestResult> results);
std::size_t count_failures(std::span<const TestResult> results);

}  // namespace coppice::cli
