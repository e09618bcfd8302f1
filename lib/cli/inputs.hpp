// From the paths on the command line to the files to parse, each with its grammar.
#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "cli/grammar_cache.hpp"

namespace coppice::cli {

inline constexpr std::string_view kStandardInput = "-";

struct Input {
  std::string path;
  const Grammar* grammar = nullptr;
  std::string problem;  // why there is no grammar
};

struct Inputs {
  std::vector<Input> list;
  bool several = false;  // by what was asked for: a folder counts even if it holds one file
};

// For a command that takes one file, or standard input. Throws FileError.
Input single_input(const CommonSettings& settings, GrammarCache& grammars, Console& console);

// The path for messages.
std::string display_name(const Input& input);
Tree parse_input(const Input& input, ParseOptions options);
// Throws FileError.
std::string read_input(const Input& input, const Limits& limits);
Exit exit_for(Failure failure);

Inputs gather_inputs(const BatchSettings& settings, GrammarCache& grammars, Console& console);

}  // namespace coppice::cli
