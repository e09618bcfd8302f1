// The commands, each with the settings that main.cpp reads from the command line.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/console.hpp"
#include "cli/folder_walk.hpp"
#include "cli/grammar_cache.hpp"
#include "cli/path_list.hpp"
#include "coppice/coppice.hpp"

namespace coppice::cli {

struct CommonSettings {
  std::vector<std::string> paths;
  std::optional<PathList> path_list;
  WalkSettings walk;
  std::string grammar;  // empty unless -g names one
  GrammarOptions grammar_options;
  Selection selection;
  ParseOptions parse_options;
  bool watch = false;
};

// Of a command that goes through many files.
struct BatchSettings : CommonSettings {
  std::uint64_t threads = 0;  // 0: one for each core
};

struct ParseSettings : BatchSettings {
  Format format = Format::sexp;
  WriteOptions write_options;
  bool quiet = false;
  bool statistics = false;
};

struct TestSettings : CommonSettings {
  std::string junit;
  bool update = false;
  bool coverage = false;
};

struct FragmentSettings : CommonSettings {
  bool anywhere = false;
  std::uint64_t limit = FragmentOptions().completions;
};

struct SuggestSettings : CommonSettings {
  Position at;
};

struct CheckSettings : CommonSettings {
  std::uint64_t budget = CheckOptions().budget;
  std::uint64_t limit = CheckOptions().limit;
  bool json = false;
};

struct CompileSettings : CommonSettings {
  std::string output;
};

struct PatternSettings : BatchSettings {
  std::string pattern;
  std::string rule;
  bool explain = false;
};

struct SearchSettings : PatternSettings {
  bool json = false;
};

struct RewriteSettings : PatternSettings {
  std::string replacement;
  bool write = false;
  RewriteOptions rewrite_options;
};

// Under --watch: whether the run that has just ended would read this file, found in or under that folder.
bool is_watched(const CommonSettings& settings, const GrammarCache& grammars, const std::string& folder,
                const std::string& path);
bool is_watched(const TestSettings& settings, const GrammarCache& grammars, const std::string& folder,
                const std::string& path);

// These throw GrammarError, FileError, and std::invalid_argument for bad usage.
Exit run_parse(const ParseSettings& settings, GrammarCache& grammars, Console& console);
Exit run_fragment(const FragmentSettings& settings, GrammarCache& grammars, Console& console);
Exit run_suggest(const SuggestSettings& settings, GrammarCache& grammars, Console& console);
Exit run_check(const CheckSettings& settings, GrammarCache& grammars, Console& console);
Exit run_compile(const CompileSettings& settings, GrammarCache& grammars, Console& console);
Exit run_search(const SearchSettings& settings, GrammarCache& grammars, Console& console);
Exit run_rewrite(const RewriteSettings& settings, GrammarCache& grammars, Console& console);
Exit run_test(const TestSettings& settings, GrammarCache& grammars, Console& console);

}  // namespace coppice::cli
