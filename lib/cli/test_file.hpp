// The format of .test files.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"

namespace coppice::cli {

struct TestCase {
  std::string name;
  std::size_t line = 0;  // of the name, from 1
  std::string mistake;   // in the test itself; it then cannot run

  bool is_skipped = false;  // by `:skip`, or for being of another platform
  bool fails_fast = false;
  std::vector<std::string> languages;  // none: the file's grammar
  std::string start;
  bool expects_error = false;
  std::optional<Position> error_position;
  std::string count;  // empty if it is not stated

  std::string input;           // with LF line ends, and escapes resolved
  std::size_t input_line = 0;  // 0 if escapes have moved the input's places
  std::string trees;

  // For --update: the bytes of the file that hold the trees, and what must go before new ones.
  std::size_t trees_start = 0;
  std::size_t trees_end = 0;
  std::string trees_lead;

  [[nodiscard]] bool must_not_parse() const { return expects_error || count == "0"; }
};

std::vector<TestCase> read_tests(std::string_view text);

struct TreeUpdate {
  const TestCase* test;
  std::string trees;  // lines that end in LF
};

// Keeps all other bytes. The updates are in the order of the file. Throws std::invalid_argument if an input
// would change.
std::string update_tests(std::string_view text, const std::vector<TreeUpdate>& updates);

}  // namespace coppice::cli
