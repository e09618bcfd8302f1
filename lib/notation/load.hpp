// A grammar file and all that it imports, to declarations.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "notation/declarations.hpp"

namespace coppice::internal {

struct ImportSearch {
  std::vector<std::filesystem::path> folders;
  // The text of a bundled file, by its path under grammars/, such as "pascal/types.cop". May be empty.
  std::function<std::optional<std::string_view>(std::string_view)> bundled;
  // The user's own source of modules, by the name in an import. May be empty.
  std::function<std::optional<std::string>(std::string_view)> resolver{};
  // Told of each file on disk that is, or would have been, read. May be empty.
  std::function<void(const std::filesystem::path&)> watcher{};
  std::uint64_t max_bytes = kDefaultMaxGrammarBytes;
};

// Each of these throws GrammarError.
Declarations load_recipe(const Recipe& recipe, const ImportSearch& search);
Declarations load_grammar_file(const std::filesystem::path& path, const ImportSearch& search);
// A text has no folder, so its imports are looked up by `search` alone.
Declarations load_grammar_text(std::string name, std::string_view text, const ImportSearch& search);
// "java" is the bundled file java/java.cop, and "c/ambiguous" is c/ambiguous.cop.
Declarations load_bundled_grammar(std::string_view name, const ImportSearch& search);

}  // namespace coppice::internal
