#include "cli/grammar_cache.hpp"

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "cli/files.hpp"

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

GrammarCache::GrammarCache(GrammarOptions options, Selection selection, Console& console)
    : options_(std::move(options)), selection_(std::move(selection)), console_(console) {
  options_.on_file = [this, pass_on = options_.on_file](const std::filesystem::path& path) {
    files_.insert(path.string());
    if (pass_on) pass_on(path);
  };
}

Grammar GrammarCache::load(const std::string& name, const std::string& start) const {
  GrammarOptions options = options_;
  if (!start.empty()) options.start = start;
  const Grammar grammar =
      names_a_file(name) ? Grammar::from_file(name, options) : Grammar::bundled(name, options);
  // A compiled grammar may have a selection of its own.
  return selection_.without.empty() && selection_.modules.empty() ? grammar : grammar.select(selection_);
}

const Grammar& GrammarCache::get(const std::string& name, const std::string& start) {
  const auto found = grammars_.find({name, start});
  if (found != grammars_.end() && !found->second.is_stale) return found->second.grammar;
  Entry entry{found == grammars_.end() ? load(name, start) : found->second.grammar.reload()};
  if (start.empty()) console_.report(entry.grammar.warnings());
  return grammars_.insert_or_assign({name, start}, std::move(entry)).first->second.grammar;
}

const Grammar* GrammarCache::find(const std::string& name) const {
  const auto found = grammars_.find({name, ""});
  return found == grammars_.end() || found->second.is_stale ? nullptr : &found->second.grammar;
}

bool GrammarCache::has_read(const std::string& path) const {
  const std::optional<FileId> id = file_id(path);
  return id && std::ranges::any_of(files_, [&](const std::string& file) { return file_id(file) == id; });
}

void GrammarCache::mark_stale() {
  for (auto& [key, entry] : grammars_) entry.is_stale = names_a_file(key.first);
}

std::size_t GrammarCache::states_built() const {
  std::size_t states = 0;
  for (const auto& [key, entry] : grammars_) states += entry.grammar.states_built();
  return states;
}

}  // namespace coppice::cli
