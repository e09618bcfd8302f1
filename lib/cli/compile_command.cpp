// `coppice compile`
#include "cli/commands.hpp"
#include "cli/files.hpp"

namespace coppice::cli {

Exit run_compile(const CompileSettings& settings, GrammarCache& grammars, Console& /*console*/) {
  if (settings.output.ends_with(".cop"))
    throw FileError(settings.output, "this would overwrite a grammar's source; end the name in .copc");
  replace_file(settings.output, grammars.get(settings.grammar).compile());
  return Exit::success;
}

}  // namespace coppice::cli
