#include "cli/grammar_cache.hpp"

#include <algorithm>
#include <filesystem>
#include <system_error>

namespace coppice::cli {
namespace {

// A bundled name wins over a file of that name, and what looks like neither gets the list of bundled names.
bool names_a_file(const std::string& name) {
  std::error_code ignored;
  return !is_bundled(name) &&
         (std::filesystem::path(name).has_extension() || std::filesystem::exists(name, ignored));
}

}  // namespace

bool is_bundled(const std::string& name) {
  const std::vector<std::string_view> names = Grammar::bundled_names();
  return std::find(names.begin(), names.end(), name) != names.end();
}

const Grammar& GrammarCache::get(const std::string& name, const std::string& start) {
  if (const auto found = grammars_.find({name, start}); found != grammars_.end()) return found->second;
  GrammarOptions options = options_;
  if (!start.empty()) options.start = start;
  Grammar grammar = names_a_file(name) ? Grammar::from_file(name, options) : Grammar::bundled(name, options);
  if (start.empty()) console_.report(grammar.warnings());
  return grammars_.emplace(std::pair(name, start), std::move(grammar)).first->second;
}

std::size_t GrammarCache::states_built() const {
  std::size_t states = 0;
  for (const auto& [key, grammar] : grammars_) states += grammar.states_built();
  return states;
}

}  // namespace coppice::cli
