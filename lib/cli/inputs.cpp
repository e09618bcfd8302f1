#include "cli/inputs.hpp"

#include <filesystem>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "cli/files.hpp"

namespace coppice::cli {
namespace {

// One path a line, or ended by NULs as from `find -print0`.
std::vector<std::string> read_path_list(const std::string& path) {
  std::string list = path == kStandardInput ? read_stream(stdin, "<stdin>") : read_file(path);
  // Paths are bytes, so only a byte-order mark makes this a text to decode.
  if (list.starts_with("\xEF\xBB\xBF") || list.starts_with("\xFF\xFE") || list.starts_with("\xFE\xFF")) {
    DecodedText decoded = decode_text(list, path);
    if (!decoded.diagnostics.empty()) throw FileError(decoded.diagnostics.front());
    list = std::move(decoded.text);
  }
  std::vector<std::string> paths;
  for (const std::string_view line : split_lines(list, list.find('\0') == std::string::npos ? '\n' : '\0')) {
    if (!line.empty()) paths.emplace_back(line);
  }
  return paths;
}

// A whole path would be slow to split into its parts.
std::filesystem::path file_name(std::string_view path) {
  return path.substr(path.rfind('/') + 1);
}

class InputLister {
 public:
  InputLister(const CommonSettings& settings, GrammarCache& grammars, Console& console, InputSink take)
      : grammars_(grammars),
        console_(console),
        take_(std::move(take)),
        chosen_(settings.grammar.empty() ? nullptr : &grammars.get(settings.grammar)) {}

  void add(const std::string& path) {
    if (path == kStandardInput && chosen_ == nullptr) {
      throw std::invalid_argument("name a file to parse, or a grammar for standard input with -g");
    }
    if (path != kStandardInput && is_folder(path)) return add_folder(path);
    const Grammar* const grammar = chosen_ != nullptr ? chosen_ : by_extension(path);
    take_({path, grammar, grammar == nullptr ? explain_no_grammar(path) : ""});
  }

 private:
  static std::string explain_no_grammar(const std::string& path) {
    std::error_code error;
    if (!std::filesystem::exists(std::filesystem::status(path, error)))
      return "cannot read this file: " + error.message();
    return "no bundled grammar is for this file's extension; name a grammar with -g";
  }

  const Grammar* by_extension(const std::string& path) {
    const auto name = Grammar::bundled_name_for(file_name(path));
    return name ? &grammars_.get(std::string(*name)) : nullptr;
  }

  // A grammar that declares no extensions takes all that is neither hidden nor a grammar or its tests.
  const Grammar* for_file_in(const std::string& folder, const std::string& path) {
    if (chosen_ == nullptr) return by_extension(path);
    if (!chosen_->extensions().empty()) return chosen_->is_for(file_name(path)) ? chosen_ : nullptr;
    const bool hidden = path.find("/.", folder.size() - 1) != std::string::npos;
    return hidden || path.ends_with(".cop") || path.ends_with(".test") ? nullptr : chosen_;
  }

  void add_folder(const std::string& folder) {
    bool is_empty = true;
    visit_files(folder, [&](FoundFile file) {
      const Grammar* const grammar = file.problem.empty() ? for_file_in(folder, file.path) : nullptr;
      if (grammar == nullptr && file.problem.empty()) return;
      is_empty = false;
      take_({std::move(file.path), grammar, std::move(file.problem)});
    });
    if (is_empty) {
      console_.report(
          {make_diagnostic(Severity::warning, folder, "this folder has no file with an extension to parse")});
    }
  }

  GrammarCache& grammars_;
  Console& console_;
  InputSink take_;
  const Grammar* chosen_;
};

}  // namespace

Input single_input(const CommonSettings& settings, GrammarCache& grammars, Console& console) {
  const std::string path = settings.paths.empty() ? std::string(kStandardInput) : settings.paths.front();
  if (is_folder(path)) throw FileError(path, "this is a folder, and this command takes one file");
  Input input;
  InputLister(settings, grammars, console, [&](Input found) { input = std::move(found); }).add(path);
  if (input.grammar == nullptr) throw FileError(path, input.problem);
  return input;
}

std::string display_name(const Input& input) {
  return input.path == kStandardInput ? "<stdin>" : input.path;
}

Tree parse_input(const Input& input, ParseOptions options) {
  if (input.grammar == nullptr) return Tree::unreadable(input.path, input.problem);
  options.path = display_name(input);
  return input.path == kStandardInput ? input.grammar->parse_stream(stdin, options)
                                      : input.grammar->parse_file(input.path, options);
}

std::string read_input(const Input& input, const Limits& limits) {
  return input.path == kStandardInput ? read_stream(stdin, display_name(input), limits.input)
                                      : read_file(input.path, limits.input);
}

Exit exit_for(Failure failure) {
  if (failure == Failure::unreadable) return Exit::trouble;
  return failure == Failure::none ? Exit::success : Exit::failure;
}

bool names_several_inputs(const BatchSettings& settings) {
  const std::vector<std::string>& paths = settings.paths;
  return settings.path_list || paths.size() > 1 ||
         (!paths.empty() && paths[0] != kStandardInput && is_folder(paths[0]));
}

void list_inputs(const BatchSettings& settings, GrammarCache& grammars, Console& console,
                 const InputSink& take) {
  InputLister lister(settings, grammars, console, take);
  std::vector<std::string> paths = settings.paths;
  // The list is read before any input is, since both may come from standard input.
  if (settings.path_list) {
    for (std::string& path : read_path_list(*settings.path_list)) paths.push_back(std::move(path));
  }
  if (paths.empty() && !settings.path_list) paths.emplace_back(kStandardInput);
  for (const std::string& path : paths) lister.add(path);
}

}  // namespace coppice::cli
