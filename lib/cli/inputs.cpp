#include "cli/inputs.hpp"

#include <filesystem>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "cli/files.hpp"

namespace coppice::cli {
namespace {

// A grammar that declares no extensions takes all that is neither hidden nor a grammar or its tests.
bool takes_from_folder(const Grammar& grammar, const std::string& folder, const std::string& path) {
  if (!grammar.extensions().empty()) return grammar.is_for(last_name(path));
  const bool hidden = path.find("/.", folder.size() - 1) != std::string::npos;
  return !hidden && !path.ends_with(".cop") && !path.ends_with(".test");
}

class InputLister {
 public:
  InputLister(const CommonSettings& settings, GrammarCache& grammars, Console& console, InputSink take)
      : walk_(settings.walk),
        grammars_(grammars),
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
    const auto name = Grammar::bundled_name_for(last_name(path));
    return name ? &grammars_.get(std::string(*name)) : nullptr;
  }

  const Grammar* for_file_in(const std::string& folder, const std::string& path) {
    if (chosen_ == nullptr) return by_extension(path);
    return takes_from_folder(*chosen_, folder, path) ? chosen_ : nullptr;
  }

  void add_folder(const std::string& folder) {
    bool is_empty = true;
    const bool has_left_out = visit_files(folder, walk_, [&](FoundFile file) {
      const Grammar* const grammar = file.problem.empty() ? for_file_in(folder, file.path) : nullptr;
      if (grammar == nullptr && file.problem.empty()) return;
      is_empty = false;
      take_({std::move(file.path), grammar, std::move(file.problem)});
    });
    if (!is_empty) return;
    std::string message = "this folder has no file with an extension to parse";
    if (has_left_out) message += ", outside what is ignored or excluded";
    console_.report({make_diagnostic(Severity::warning, folder, std::move(message))});
  }

  const WalkSettings& walk_;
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
  return input.path == kStandardInput ? read_standard_input(limits.input)
                                      : read_file(input.path, limits.input);
}

Exit exit_for(Failure failure) {
  if (failure == Failure::unreadable) return Exit::trouble;
  return failure == Failure::none ? Exit::success : Exit::failure;
}

bool is_watched(const CommonSettings& settings, const GrammarCache& grammars, const std::string& folder,
                const std::string& path) {
  if (settings.grammar.empty()) return Grammar::bundled_name_for(last_name(path)).has_value();
  const Grammar* const grammar = grammars.find(settings.grammar);
  return grammar != nullptr && takes_from_folder(*grammar, folder, path);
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
    for (std::string& path : settings.path_list->read()) paths.push_back(std::move(path));
  }
  if (paths.empty() && !settings.path_list) paths.emplace_back(kStandardInput);
  for (const std::string& path : paths) lister.add(path);
}

}  // namespace coppice::cli
