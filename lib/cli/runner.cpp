#include "cli/runner.hpp"

#include <algorithm>
#include <new>
#include <stdexcept>

#include "cli/files.hpp"
#include "cli/inputs.hpp"
#include "cli/watcher.hpp"

namespace coppice::cli {
namespace {

void note_paths(const std::vector<std::string>& paths, Watcher& watcher) {
  for (const std::string& path : paths) watcher.note(path);
}

Exit watch(const CommonSettings& settings, Console& console, const Command& command) {
  if ((settings.paths.empty() && !settings.path_list) ||
      std::ranges::count(settings.paths, kStandardInput) != 0)
    throw std::invalid_argument(
        "--watch needs the paths of files or folders, and cannot read standard input");
  Watcher watcher(settings.walk);
  GrammarOptions options = settings.grammar_options;
  options.on_file = [&](const std::filesystem::path& path) { watcher.note(path.string()); };
  GrammarCache grammars(options, settings.selection, console);
  while (true) {
    const Exit exit = report_exceptions(console, [&] {
      note_paths(settings.paths, watcher);
      if (settings.path_list) {
        if (is_file(settings.path_list->path()) || !file_id(settings.path_list->path()))
          watcher.note(settings.path_list->path());
        note_paths(settings.path_list->read(), watcher);
      }
      return command.run(grammars);
    });
    console.message("Waiting for a change. Ctrl-C ends this.\n");
    if (!console.output_is_open()) return exit;
    watcher.wait([&](const std::string& folder, const std::string& path) {
      return command.is_watched(grammars, folder, path);
    });
    grammars.mark_stale();
  }
}

}  // namespace

Exit report_exceptions(Console& console, const std::function<Exit()>& job) {
  try {
    return job();
  } catch (const GrammarError& error) {
    console.report(error.diagnostics());
  } catch (const FileError& error) {
    console.report({error.diagnostic()});
  } catch (const std::bad_alloc&) {
    console.report({make_diagnostic(Severity::error, "", "the system ran out of memory")});
  } catch (const std::exception& error) {
    console.report({make_diagnostic(Severity::error, "", error.what())});
  }
  return Exit::trouble;
}

Exit run_command(const CommonSettings& settings, Console& console, const Command& command) {
  // An unknown encoding is bad usage, and not a fault of each input.
  if (!settings.parse_options.encoding.empty()) decode_text("", "", settings.parse_options.encoding);
  if (settings.watch) return watch(settings, console, command);
  GrammarCache grammars(settings.grammar_options, settings.selection, console);
  return command.run(grammars);
}

}  // namespace coppice::cli
