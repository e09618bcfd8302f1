// `coppice fragment` and `coppice suggest`
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/inputs.hpp"

namespace coppice::cli {

Exit run_fragment(const FragmentSettings& settings, GrammarCache& grammars, Console& console) {
  const Input input = single_input(settings, grammars, console);
  ParseOptions options = settings.parse_options;
  options.path = display_name(input);
  const Fragment fragment = parse_fragment(*input.grammar, read_input(input, options.limits),
                                           {settings.anywhere, settings.limit}, options);
  for (const std::string& completion : fragment.completions) console.output(completion + '\n');
  console.report(fragment.diagnostics);
  return exit_for(fragment.failure);
}

Exit run_suggest(const SuggestSettings& settings, GrammarCache& grammars, Console& console) {
  const Input input = single_input(settings, grammars, console);
  const Tree tree = parse_input(input, settings.parse_options);
  if (tree.failure() != Failure::none && tree.failure() != Failure::syntax) {
    console.report(tree.diagnostics());
    return exit_for(tree.failure());
  }
  if (const std::size_t lines = tree.position(tree.text().size()).line; settings.at.line > lines) {
    throw FileError(tree.path(),
                    fmt::format("--at names line {}, but the last line is {}", settings.at.line, lines));
  }
  ParseOptions options = settings.parse_options;
  options.path = tree.path();
  options.encoding = "UTF-8";
  const Suggestions suggestions =
      suggest(*input.grammar, tree.text().substr(0, tree.offset(settings.at)), options);
  for (const Suggestion& suggestion : suggestions.items)
    console.output(escape_text(to_string(suggestion)) + '\n');
  console.report(suggestions.diagnostics);
  return exit_for(suggestions.failure);
}

}  // namespace coppice::cli
