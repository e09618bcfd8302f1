// `coppice search` and `coppice rewrite`
#include <fmt/format.h>

#include <atomic>
#include <map>
#include <stdexcept>

#include "cli/batch.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/pattern_book.hpp"
#include "cli/unified_diff.hpp"
#include "cli/write_file.hpp"

namespace coppice::cli {
namespace {

// A search has no use for warnings about ambiguity, since it tries every reading.
template <typename Result>
Report report_on(const Tree& tree, const Result& result) {
  if (result.failure != Failure::none) return {exit_for(result.failure), result.diagnostics};
  if (tree.status() == Status::ambiguous) return {};
  return {exit_for(tree.failure()), tree.diagnostics()};
}

Report report_rewrite(const Tree& tree, const Rewrite& rewrite) {
  if (rewrite.matches == 0) return report_on(tree, rewrite);
  Report report = report_on(tree, Matches());
  report.diagnostics.insert(report.diagnostics.end(), rewrite.diagnostics.begin(), rewrite.diagnostics.end());
  if (rewrite.left_alone > 0) report.exit = std::max(report.exit, Exit::failure);
  return report;
}

// Each line break, with the blanks around it, becomes one blank.
std::string on_one_line(std::string_view text) {
  std::string line;
  for (std::size_t end = text.find_first_of("\r\n"); end != std::string_view::npos;
       end = text.find_first_of("\r\n")) {
    line.append(text.substr(0, text.substr(0, end).find_last_not_of(" \t") + 1)).append(" ");
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n", end)));
  }
  return line.append(text);
}

std::string span_as_json(const Tree& tree, std::size_t start, std::size_t end) {
  return fmt::format(R"("start":{},"end":{},"text":{})", start, end,
                     quote_text(tree.text().substr(start, end - start)));
}

std::string match_as_json(const Tree& tree, const Match& match) {
  std::string captures;
  for (const Capture& capture : match.captures) {
    captures += fmt::format("{}{}:{{{}}}", captures.empty() ? "" : ",", quote_text(capture.name),
                            span_as_json(tree, capture.start, capture.end));
  }
  const Position position = tree.position(match.start);
  return fmt::format(R"({{"path":{},"line":{},"column":{},"kind":{},{},"captures":{{{}}}}})",
                     quote_text(tree.path()), position.line, position.column, quote_text(match.kind),
                     span_as_json(tree, match.start, match.end), captures);
}

std::string match_as_text(const Tree& tree, const Match& match, const Console& console) {
  const Position position = tree.position(match.start);
  const std::string text = on_one_line(tree.text().substr(match.start, match.end - match.start));
  return fmt::format("{}:{}:{}: {}", path_for_output(tree.path(), console), position.line, position.column,
                     console.output_is_terminal() ? escape_text(text) : text);
}

// All are found before any is rewritten. A file that is reached by two names would be rewritten twice. A diff
// names each hard link, since applying it parts them.
std::vector<Input> inputs_to_rewrite(const RewriteSettings& settings, GrammarCache& grammars,
                                     Console& console, PatternBook& patterns) {
  std::vector<Input> inputs;
  std::map<FileId, std::vector<std::string>> names;
  const auto is_new = [&](const std::string& path) {
    const std::optional<FileId> id = file_id(path);
    if (!id) return true;
    std::vector<std::string>& known = names[*id];
    const auto is_same = [&](const std::string& name) {
      return settings.write || real_path(name) == real_path(path);
    };
    if (std::ranges::any_of(known, is_same)) return false;
    known.push_back(path);
    return true;
  };
  list_inputs(settings, grammars, console, [&](Input input) {
    if (patterns.admit(input) && is_new(input.path)) inputs.push_back(std::move(input));
  });
  patterns.conclude();
  return inputs;
}

// Throws std::invalid_argument if they would not be read as the new text, as when a coding comment moves.
std::string rewritten_bytes(std::string_view bytes, std::string_view text, const std::vector<Edit>& edits,
                            const std::string& encoding) {
  std::string rewritten = edit_bytes(bytes, edits, encoding);
  std::string wanted;
  std::size_t copied = 0;
  for (const Edit& edit : edits) {
    wanted.append(text.substr(copied, edit.start - copied)).append(edit.text);
    copied = edit.end;
  }
  if (decode_text(rewritten, "", encoding).text != wanted.append(text.substr(copied)))
    throw std::invalid_argument("with the new text, it would be read in another encoding");
  return rewritten;
}

bool only_explains(const PatternSettings& settings) {
  return settings.explain && settings.paths.empty() && !settings.path_list;
}

Exit explain(const PatternSettings& settings, GrammarCache& grammars, Console& console) {
  console.output(list_readings(
      Pattern(*single_input(settings, grammars, console).grammar, settings.pattern, settings.rule)));
  return Exit::success;
}

}  // namespace

Exit run_search(const SearchSettings& settings, GrammarCache& grammars, Console& console) {
  if (only_explains(settings)) return explain(settings, grammars, console);
  PatternBook patterns(settings, console);
  const auto list = [&](const InputSink& take) {
    list_inputs(settings, grammars, console, [&](Input input) {
      if (patterns.admit(input)) take(std::move(input));
    });
    patterns.conclude();
  };
  std::atomic<bool> found = false;
  const Exit exit = run_batch(settings, console, list, [&](const Input& input, std::ostream& output) {
    if (input.grammar == nullptr) throw FileError(input.path, input.problem);
    const Tree tree = parse_input(input, settings.parse_options);
    const Matches matches = patterns.pattern_for(input).search(tree, settings.parse_options);
    for (const Match& match : matches.items) {
      found = true;
      if (!(output << (settings.json ? match_as_json(tree, match) : match_as_text(tree, match, console))
                   << '\n'))
        break;
    }
    return report_on(tree, matches);
  });
  return std::max(exit, found ? Exit::success : Exit::failure);
}

Exit run_rewrite(const RewriteSettings& settings, GrammarCache& grammars, Console& console) {
  if (only_explains(settings)) return explain(settings, grammars, console);
  PatternBook patterns(settings, console);
  const std::vector<Input> inputs = inputs_to_rewrite(settings, grammars, console, patterns);
  std::map<const Grammar*, Rewriter> rewriters;
  for (const Input& input : inputs) {
    if (input.grammar != nullptr)
      rewriters.try_emplace(input.grammar, patterns.pattern_for(input), settings.replacement,
                            settings.rewrite_options);
  }
  const auto list = [&](const InputSink& take) { std::ranges::for_each(inputs, take); };
  std::atomic<bool> found = false;
  const Exit exit = run_batch(settings, console, list, [&](const Input& input, std::ostream& output) {
    if (input.grammar == nullptr) throw FileError(input.path, input.problem);
    ParseOptions options = settings.parse_options;
    options.path = display_name(input);
    const std::string bytes = read_input(input, options.limits);
    const Tree tree = input.grammar->parse(bytes, options);
    const Rewrite rewrite = rewriters.at(input.grammar).rewrite(tree, options);
    if (rewrite.matches > 0) found = true;
    const bool is_piped = input.path == kStandardInput;
    if ((rewrite.failure != Failure::none && rewrite.left_alone == 0) || (rewrite.edits.empty() && !is_piped))
      return report_rewrite(tree, rewrite);
    std::string rewritten;
    try {
      rewritten = rewritten_bytes(bytes, tree.text(), rewrite.edits, options.encoding);
    } catch (const std::invalid_argument& error) {
      return Report{Exit::failure,
                    {make_diagnostic(Severity::error, options.path,
                                     std::string("the file is left alone: ") + error.what())}};
    }
    if (!settings.write) {
      write_diff(output, is_piped ? options.path : name_in_diff(input.path),
                 {tree.text(), rewrite.edits, bytes, rewritten}, console.output_is_terminal());
    } else if (is_piped) {
      output << rewritten;
    } else {
      replace_file(input.path, rewritten);
    }
    return report_rewrite(tree, rewrite);
  });
  return std::max(exit, found ? Exit::success : Exit::failure);
}

}  // namespace coppice::cli
