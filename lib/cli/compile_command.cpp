// `coppice compile`
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/write_file.hpp"

namespace coppice::cli {

Exit run_compile(const CompileSettings& settings, GrammarCache& grammars, Console& /*console*/) {
  const std::string& output = settings.output;
  const Grammar& grammar = grammars.get(settings.grammar);
  const std::filesystem::path extension = real_path(output).extension();
  if (output.ends_with(".cop") || extension == ".cop" || extension == ".test" ||
      (extension != ".copc" && grammars.has_read(output))) {
    throw FileError(output, "this would overwrite a grammar's source or its tests; end the name in .copc");
  }
  replace_file(output, grammar.compile());
  return Exit::success;
}

}  // namespace coppice::cli
