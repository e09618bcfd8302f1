// From the paths on the command line to the files to parse, each with its grammar.
#pragma once

#include <functional>
#include <string>

#include "cli/commands.hpp"
#include "cli/grammar_cache.hpp"

namespace coppice::cli {

struct Input {
  std::string path;
  const Grammar* grammar = nullptr;
  std::string problem;  // why there is no grammar
};

using InputSink = std::function<void(Input)>;

// For a command that takes one file, or standard input. Throws FileError.
Input single_input(const CommonSettings& settings, GrammarCache& grammars, Console& console);

// The path for messages.
std::string display_name(const Input& input);
Tree parse_input(const Input& input, ParseOptions options);
// Throws FileError.
std::string read_input(const Input& input, const Limits& limits);
Exit exit_for(Failure failure);

// By what was asked for: a folder counts even if it holds one file.
bool names_several_inputs(const BatchSettings& settings);
// Gives each input to `take` as soon as it is found.
void list_inputs(const BatchSettings& settings, GrammarCache& grammars, Console& console,
                 const InputSink& take);

}  // namespace coppice::cli
