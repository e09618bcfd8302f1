// The commands, each with the settings that main.cpp reads from the command line.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/console.hpp"
#include "coppice/coppice.hpp"

namespace coppice::cli {

struct CommonSettings {
  std::vector<std::string> paths;
  std::string grammar;  // empty unless -g names one
  GrammarOptions grammar_options;
  ParseOptions parse_options;
};

struct ParseSettings : CommonSettings {
  std::optional<std::string> path_list;
  Format format = Format::sexp;
  WriteOptions write_options;
  std::uint64_t threads = 0;  // 0: one for each core
  bool quiet = false;
  bool statistics = false;
};

struct TestSettings : CommonSettings {
  std::string junit;
  bool update = false;
  bool coverage = false;
};

// These throw GrammarError, FileError, and std::invalid_argument for bad usage.
Exit run_parse(const ParseSettings& settings, Console& console);
Exit run_test(const TestSettings& settings, Console& console);

}  // namespace coppice::cli
