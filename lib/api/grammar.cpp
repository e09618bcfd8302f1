// Loading grammars. parse.cpp has the rest of the class.
#include "coppice/grammar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "api/bundled.hpp"
#include "api/data.hpp"
#include "grammar/model.hpp"
#include "notation/load.hpp"
#include "text/quote.hpp"

namespace coppice {
namespace {

internal::ImportSearch import_search(const GrammarOptions& options) {
  return {options.import_folders, internal::bundled_text};
}

std::shared_ptr<internal::GrammarData> build_grammar(const internal::Declarations& declarations,
                                                     const GrammarOptions& options) {
  return std::make_shared<internal::GrammarData>(
      internal::build_model(declarations, options.start),
      options.plain ? internal::FastPaths::none() : internal::FastPaths{});
}

const internal::BundledLanguage& find_language(std::string_view name) {
  std::string known;
  for (const internal::BundledLanguage& language : internal::bundled_languages()) {
    if (language.name == name) return language;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", language.name);
  }
  Diagnostic unknown;
  unknown.message =
      fmt::format("{} is not a bundled grammar; those are {}", internal::backquoted(name), known);
  throw GrammarError({unknown});
}

char ascii_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

// Compares the end of the name, so that an extension may have a dot in it, as in "d.ts".
bool has_extension(std::string_view name, const auto& extensions) {
  return std::any_of(extensions.begin(), extensions.end(), [&](std::string_view extension) {
    return name.size() > extension.size() && name[name.size() - extension.size() - 1] == '.' &&
           std::equal(extension.rbegin(), extension.rend(), name.rbegin(),
                      [](char a, char b) { return ascii_lower(a) == ascii_lower(b); });
  });
}

}  // namespace

Grammar::Grammar(std::shared_ptr<const internal::GrammarData> data) : data_(std::move(data)) {}

Grammar Grammar::bundled(std::string_view name, const GrammarOptions& options) {
  const internal::BundledLanguage& language = find_language(name);
  if (options.plain || !options.start.empty()) {
    const auto data = build_grammar(internal::load_bundled_grammar(name, import_search({})), options);
    data->warnings.clear();  // its user cannot act on them
    return Grammar(data);
  }
  const auto data = std::make_shared<internal::GrammarData>(language.image);
  data->extensions.assign(language.extensions.begin(), language.extensions.end());
  return Grammar(data);
}

Grammar Grammar::from_file(const std::filesystem::path& path, const GrammarOptions& options) {
  return Grammar(build_grammar(internal::load_grammar_file(path, import_search(options)), options));
}

Grammar Grammar::from_text(std::string_view text, const GrammarOptions& options) {
  return Grammar(
      build_grammar(internal::load_grammar_text("<grammar>", text, import_search(options)), options));
}

std::vector<std::string_view> Grammar::bundled_names() {
  std::vector<std::string_view> names;
  for (const internal::BundledLanguage& language : internal::bundled_languages())
    names.push_back(language.name);
  return names;
}

std::optional<std::string_view> Grammar::bundled_name_for(const std::filesystem::path& file) {
  const std::string name = file.string();
  for (const internal::BundledLanguage& language : internal::bundled_languages()) {
    if (has_extension(name, language.extensions)) return language.name;
  }
  return std::nullopt;
}

void Grammar::prepare() const {
  data_->engine.prepare();
}

std::vector<Diagnostic> Grammar::warnings() const {
  return data_->warnings;
}

std::vector<std::string> Grammar::extensions() const {
  return data_->extensions;
}

bool Grammar::is_for(const std::filesystem::path& file) const {
  return has_extension(file.string(), data_->extensions);
}

std::vector<std::string_view> Grammar::kinds() const {
  const std::vector<internal::NodeType>& types = data_->engine.vocabulary().types;
  std::vector<std::string_view> kinds;
  for (std::size_t type = internal::kRootType; type < types.size(); ++type) {
    if (types[type].named && type != internal::kErrorType && types[type].missing.empty())
      kinds.emplace_back(types[type].kind);
  }
  std::sort(kinds.begin(), kinds.end());
  kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
  return kinds;
}

std::size_t Grammar::states_built() const {
  return data_->engine.states_built();
}

}  // namespace coppice
