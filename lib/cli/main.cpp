// Reads the command line. This is the only file that includes CLI11, which is slow to compile.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/escapes.hpp"
#include "cli/runner.hpp"

namespace coppice::cli {
namespace {

constexpr const char* kExamples = R"(Examples:
  coppice parse Main.java
  coppice search 'print($$$ARGS)' src/
  coppice test -g calc.cop tests/

`coppice COMMAND --help` lists the options of a command.
Exit status: 0 if all is well; 1 for a syntax error, a limit, a failed test, an
ambiguous grammar or no match; 2 for bad usage, a bad grammar or an unreadable file.
)";

Format read_format(const std::string& name) {
  if (const std::optional<Format> format = format_named(name)) return *format;
  throw CLI::ValidationError("--format takes sexp, status, count, trees, json, dot or html, not `" + name +
                             "`");
}

// A whole number. K, M and G after it, with or without B or iB, are the first powers of `thousand`.
std::optional<std::uint64_t> read_amount(std::string_view text, std::uint64_t thousand) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  const std::string_view unit = text.substr(digits.size());
  const std::optional<std::uint64_t> number = read_number(digits);
  if (!number || unit.empty()) return number;
  const std::size_t letter = std::string_view("KkMmGg").find(unit.front());
  const std::string_view rest = unit.substr(1);
  if (letter == std::string_view::npos || !(rest.empty() || rest == "B" || rest == "iB")) return std::nullopt;
  std::uint64_t factor = thousand;
  for (std::size_t power = 0; power < letter / 2; ++power) factor *= thousand;
  return *number <= UINT64_MAX / factor ? std::optional(*number * factor) : std::nullopt;
}

enum class Unit { bytes, count };

void add_amount(CLI::App& command, const std::string& name, std::uint64_t& amount, Unit unit,
                const std::string& help) {
  const auto store = [&amount, name, unit](const std::string& text) {
    const auto value = read_amount(text, unit == Unit::bytes ? 1024 : 1000);
    if (!value)
      throw CLI::ValidationError(name + " takes a whole number, such as 500 or 64M, not `" + text + "`");
    amount = *value;
  };
  command.add_option_function<std::string>(name, store, help)->type_name(unit == Unit::bytes ? "SIZE" : "N");
}

std::string grammar_help() {
  std::string help = "A .cop or .copc file, or one of:";
  for (const std::string_view name : Grammar::bundled_names()) help.append(" ").append(name);
  return help;
}

template <typename Item>
void add_list(CLI::App& command, const std::string& name, std::vector<Item>& list, const std::string& type,
              const std::string& help) {
  const auto store = [&](const std::vector<std::string>& items) { list.assign(items.begin(), items.end()); };
  command.add_option_function<std::vector<std::string>>(name, store, help)
      ->type_name(type)
      ->allow_extra_args(false)
      ->take_all();
}

void add_grammar_options(CLI::App& command, CommonSettings& settings) {
  command.option_defaults()->take_last();
  add_list(command, "-I", settings.grammar_options.import_folders, "DIR",
           "Also look for imports in this folder");
  command.add_option("--start", settings.grammar_options.start, "Start from this rule")->type_name("RULE");
  add_amount(command, "--max-grammar", settings.grammar_options.max_size, Unit::bytes,
             "The limit on a grammar's text, imports included (16M)");
}

void add_selection(CLI::App& command, Selection& selection) {
  add_list(command, "--without", selection.without, "RULE.LABEL", "Take this alternative or rule away");
  add_list(command, "--module", selection.modules, "NAME",
           "Keep only the alternatives of this module and its imports");
}

void add_watch(CLI::App& command, CommonSettings& settings) {
  command.add_flag("--watch", settings.watch, "Run again whenever an input or the grammar changes");
}

void add_common_options(CLI::App& command, CommonSettings& settings) {
  command.add_option("-g,--grammar", settings.grammar, grammar_help())->type_name("GRAMMAR")->take_last();
  add_grammar_options(command, settings);
  add_selection(command, settings.selection);
  command.add_flag("--plain", settings.grammar_options.plain, "Use no fast path");
  command
      .add_option("--encoding", settings.parse_options.encoding,
                  "The inputs' encoding; by default it is detected")
      ->type_name("NAME");
  Limits& limits = settings.parse_options.limits;
  add_amount(command, "--max-input", limits.input, Unit::bytes, "The limit on the size of an input (1G)");
  add_amount(command, "--max-memory", limits.memory, Unit::bytes, "The limit on the memory of a parse (2G)");
  add_amount(command, "--max-work", limits.work, Unit::count,
             "The limit on the steps of general parsing (100M)");
  add_amount(command, "--max-table", limits.table, Unit::bytes,
             "The limit on a grammar's parse table (512M)");
}

// A command leaves out what git ignores, unless it was released with a walk that takes everything.
enum class Ignoring { by_default, on_request };

void add_walk_options(CLI::App& command, WalkSettings& walk, Ignoring ignoring) {
  walk.obeys_git = ignoring == Ignoring::by_default;
  if (walk.obeys_git) {
    command.add_flag_callback(
        "--no-ignore", [&] { walk.obeys_git = false; }, "In folders, also take .git and what git ignores");
  } else {
    command.add_flag("--gitignore", walk.obeys_git, "In folders, leave out .git and what git ignores");
  }
  add_list(command, "--exclude", walk.excludes, "GLOB",
           "In folders, leave out what this .gitignore pattern matches");
}

void add_batch_options(CLI::App& command, BatchSettings& settings, Ignoring ignoring = Ignoring::by_default) {
  command.add_option("PATH", settings.paths, "Files and folders; none or - for standard input")
      ->type_name("");
  add_common_options(command, settings);
  command
      .add_option_function<std::string>(
          "--paths", [&](const std::string& path) { settings.path_list.emplace(path); },
          "Also take the paths in this file, one a line")
      ->type_name("FILE");
  add_walk_options(command, settings.walk, ignoring);
  add_amount(command, "-j,--jobs", settings.threads, Unit::count, "Threads; by default one for each core");
}

void describe(CLI::App& command, ParseSettings& settings) {
  command.description("Parse files, folders or standard input, and print the trees");
  command.footer(R"(Examples:
  coppice parse Main.java
  coppice parse -q --stat src/
  echo '1 + 2' | coppice parse -g calc.cop --format json)");
  add_batch_options(command, settings, Ignoring::on_request);
  command
      .add_option_function<std::string>(
          "--format", [&](const std::string& name) { settings.format = read_format(name); },
          "sexp (the default), status, count, trees, json, dot or html")
      ->type_name("FORMAT");
  command.add_flag("--all", settings.write_options.all, "Also print anonymous leaves and comments");
  add_amount(command, "--limit", settings.write_options.limit, Unit::count,
             "The most derivations that `trees` prints (100)");
  command.add_flag("-q,--quiet", settings.quiet, "Build each whole tree, and print none");
  command.add_flag("--strict", settings.parse_options.strict,
                   "Make an ambiguity or a guessed encoding an error");
  add_watch(command, settings);
  command.add_flag("--stat", settings.statistics, "Print files, bytes, MB/s, nodes, forks and states built");
}

void describe(CLI::App& command, TestSettings& settings) {
  command.description("Run .test files and suite folders");
  command.footer(R"(Examples:
  coppice test calc.test
  coppice test --coverage grammars/json
  coppice test -g json --junit report.xml suite/)");
  command.add_option("PATH", settings.paths, ".test files, and folders of them or of accept*/ and reject/")
      ->type_name("")
      ->required();
  add_common_options(command, settings);
  add_walk_options(command, settings.walk, Ignoring::on_request);
  add_watch(command, settings);
  command.add_flag("--update", settings.update, "Rewrite the expected trees that differ");
  command.add_flag("--coverage", settings.coverage, "Fail if a labelled alternative is in no test");
  command.add_option("--junit", settings.junit, "Also write the results as JUnit XML")->type_name("FILE");
}

void add_single_input(CLI::App& command, CommonSettings& settings) {
  command
      .add_option_function<std::string>(
          "PATH", [&](const std::string& path) { settings.paths = {path}; },
          "A file; none or - for standard input")
      ->type_name("");
  add_common_options(command, settings);
}

void describe(CLI::App& command, FragmentSettings& settings) {
  command.description("Say whether a text can be part of a valid input, and print its simplest completions");
  command.footer(R"(Example:
  echo '1, 2]}' | coppice fragment -g json)");
  add_single_input(command, settings);
  command.add_flag("--anywhere", settings.anywhere, "The text may start or end inside a token or a comment");
  add_amount(command, "--limit", settings.limit, Unit::count, "The most completions to print (10)");
}

Position read_position(const std::string& text) {
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::uint64_t line = read_number(text.substr(0, colon)).value_or(0);
  const std::uint64_t column = read_number(text.substr(std::min(colon + 1, text.size()))).value_or(0);
  if (line == 0 || column == 0)
    throw CLI::ValidationError("--at takes LINE:COLUMN, both from 1, not `" + text + "`");
  return {line, column};
}

void describe(CLI::App& command, SuggestSettings& settings) {
  command.description("Print what may come at a place in a file");
  command.footer(R"(Example:
  coppice suggest --at 12:9 Main.java)");
  command
      .add_option_function<std::string>(
          "--at", [&](const std::string& text) { settings.at = read_position(text); }, "The place")
      ->type_name("LINE:COLUMN")
      ->required();
  add_single_input(command, settings);
}

void add_grammar_argument(CLI::App& command, CommonSettings& settings) {
  command.add_option("GRAMMAR", settings.grammar, grammar_help())->type_name("")->required();
  add_grammar_options(command, settings);
}

void add_text_or_json(CLI::App& command, bool& json) {
  const auto store = [&](const std::string& name) {
    if (name != "text" && name != "json")
      throw CLI::ValidationError("--format takes text or json, not `" + name + "`");
    json = name == "json";
  };
  command.add_option_function<std::string>("--format", store, "text (the default) or json")
      ->type_name("FORMAT");
}

void describe(CLI::App& command, CheckSettings& settings) {
  command.description("Report a grammar's mistakes, forks and ambiguities");
  command.footer(R"(Example:
  coppice check calc.cop)");
  add_grammar_argument(command, settings);
  add_text_or_json(command, settings.json);
  add_amount(command, "--budget", settings.budget, Unit::count,
             "The most texts to try for an ambiguity (200K)");
  add_amount(command, "--limit", settings.limit, Unit::count, "The most forks and ambiguities to show (5)");
}

void describe(CLI::App& command, CompileSettings& settings) {
  command.description("Save a grammar with its tables");
  command.footer(R"(Example:
  coppice compile calc.cop -o calc.copc)");
  add_grammar_argument(command, settings);
  add_selection(command, settings.selection);
  command.add_option("-o,--output", settings.output, "The file to write")->type_name("FILE.copc")->required();
}

void add_pattern(CLI::App& command, PatternSettings& settings) {
  command.add_option("PATTERN", settings.pattern, "A phrase with holes: $NAME, ${NAME:Rule}, $$$NAME, $_")
      ->type_name("")
      ->required();
  command.add_option("--rule", settings.rule, "Read the pattern as a phrase of this rule")->type_name("RULE");
  command.add_flag("--explain", settings.explain,
                   "Print how the pattern was read; without a PATH, do only that");
}

void describe(CLI::App& command, SearchSettings& settings) {
  command.description("Print each phrase that fits a pattern");
  command.footer(R"(Examples:
  coppice search '$A == $A' src/
  coppice search --format json -g python 'print($$$ARGS)' src/)");
  add_pattern(command, settings);
  add_batch_options(command, settings, Ignoring::on_request);
  add_text_or_json(command, settings.json);
}

void describe(CLI::App& command, RewriteSettings& settings) {
  command.description("Replace each phrase that fits a pattern, and print the diff");
  command.footer(R"(Example:
  coppice rewrite 'twice($A)' '$A * 2' src/ --write)");
  add_pattern(command, settings);
  command.add_option("REPLACEMENT", settings.replacement, "Text with the pattern's holes")
      ->type_name("")
      ->required();
  add_batch_options(command, settings);
  command.add_flag("--write", settings.write, "Change the files, and print no diff");
  command.add_flag("--despite-errors", settings.rewrite_options.despite_errors,
                   "In a file with syntax errors, change the matches that lie clear of them");
}

template <typename Settings>
void add_command(CLI::App& app, const std::string& name,
                 Exit (*run)(const Settings&, GrammarCache&, Console&),
                 std::function<Exit(Console&)>& chosen) {
  const auto settings = std::make_shared<Settings>();
  CLI::App& command = *app.add_subcommand(name);
  describe(command, *settings);
  for (CLI::Option* const option : command.get_options()) {
    if (option->get_items_expected_max() > 0) option->transform(unmark_value);
  }
  command.callback([=, &chosen] {
    chosen = [=](Console& console) {
      return run_command(*settings, console,
                         {[&](GrammarCache& grammars) { return run(*settings, grammars, console); },
                          [&](const auto&... file) { return is_watched(*settings, file...); }});
    };
  });
}

// Last word first, as CLI11 wants them.
std::vector<std::string> words_to_parse(const CLI::App& app, std::vector<std::string> words) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    const auto named =
        app.get_subcommands([&](const CLI::App* command) { return command->check_name(*word); });
    if (named.empty()) continue;
    const std::vector<std::string> marked =
        mark_values({word + 1, words.end()}, [&](const std::string& name) {
          const CLI::Option* const option = named.front()->get_option_no_throw(name);
          return option != nullptr && option->get_items_expected_max() > 0;
        });
    words.erase(word + 1, words.end());
    words.insert(words.end(), marked.begin(), marked.end());
    break;
  }
  return {words.rbegin(), words.rend()};
}

Exit run_command_line(int argc, char** argv, Console& console) {
  CLI::App app("Coppice parses text with one grammar, down to the characters.", "coppice");
  app.set_version_flag("--version", "coppice " + std::string(version()), "Print the version and exit");
  app.require_subcommand(0, 1);
  std::function<Exit(Console&)> chosen;
  add_command(app, "parse", run_parse, chosen);
  add_command(app, "test", run_test, chosen);
  add_command(app, "check", run_check, chosen);
  add_command(app, "compile", run_compile, chosen);
  add_command(app, "fragment", run_fragment, chosen);
  add_command(app, "suggest", run_suggest, chosen);
  add_command(app, "search", run_search, chosen);
  add_command(app, "rewrite", run_rewrite, chosen);
  app.footer(kExamples);
  try {
    app.parse(words_to_parse(app, {argv + std::min(argc, 1), argv + argc}));
  } catch (const CLI::CallForVersion& request) {
    console.output(std::string(request.what()) + '\n');
    return Exit::success;
  } catch (const CLI::CallForHelp&) {
    console.output(app.help());
    return Exit::success;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(escape_text(unmark_message(error.what())) + "; see --help");
  }
  if (chosen) return chosen(console);
  console.message(app.help());
  return Exit::trouble;
}

}  // namespace
}  // namespace coppice::cli

int main(int argc, char** argv) {
  coppice::cli::Console console;
  return static_cast<int>(console.finish(coppice::cli::report_exceptions(
      console, [&] { return coppice::cli::run_command_line(argc, argv, console); })));
}
