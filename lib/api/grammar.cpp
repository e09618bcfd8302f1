// What a grammar says about itself. load.cpp, kinds.cpp and parse.cpp have the rest of the class.
#include "coppice/grammar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "api/bundled.hpp"
#include "api/data.hpp"

namespace coppice {
namespace {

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
  data_->engine().prepare();
}

std::vector<Diagnostic> Grammar::warnings() const {
  return data_->language->warnings;
}

std::vector<std::string> Grammar::extensions() const {
  return data_->language->extensions;
}

bool Grammar::is_for(const std::filesystem::path& file) const {
  return has_extension(file.string(), data_->language->extensions);
}

std::size_t Grammar::states_built() const {
  return data_->engine().states_built();
}

}  // namespace coppice
