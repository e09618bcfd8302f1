#include "recovery/nouns.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "notation/names.hpp"

namespace coppice::internal {
namespace {

// The short forms that authors of grammars commonly use.
constexpr std::array<std::pair<std::string_view, std::string_view>, 19> kShortForms{{
    {"arg", "argument"},     {"args", "arguments"},   {"char", "character"},    {"const", "constant"},
    {"decl", "declaration"}, {"def", "definition"},   {"exp", "expression"},    {"expr", "expression"},
    {"id", "identifier"},    {"ident", "identifier"}, {"int", "integer"},       {"num", "number"},
    {"op", "operator"},      {"param", "parameter"},  {"params", "parameters"}, {"stat", "statement"},
    {"stmt", "statement"},   {"str", "string"},       {"var", "variable"},
}};

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool starts_word = name[i] == '_' || (is_capital(name[i]) && i > 0 && !is_capital(name[i - 1]));
    if (starts_word && !words.back().empty()) words.emplace_back();
    if (name[i] != '_')
      words.back() += is_capital(name[i]) ? static_cast<char>(name[i] - 'A' + 'a') : name[i];
  }
  return words;
}

}  // namespace

std::string noun_for(std::string_view name) {
  const std::string_view own = last_word_of(name);
  if (own.size() < 2 || (is_capital(own[0]) && is_capital(own[1]))) return std::string(name);
  std::string noun;
  for (const std::string& word : words_of(own)) {
    const auto* const known =
        std::ranges::find(kShortForms, word, [](const auto& form) { return form.first; });
    noun += (noun.empty() ? "" : " ") + (known == kShortForms.end() ? word : std::string(known->second));
  }
  return noun.size() < 3 ? std::string(name) : noun;
}

std::string with_article(const std::string& noun) {
  const bool is_plural = noun.ends_with('s') && !noun.ends_with("ss") && !noun.ends_with("us") &&
                         !noun.ends_with("is") && !noun.ends_with("as");
  if (noun.size() < 3 || noun[0] < 'a' || noun[0] > 'z' || is_plural) return noun;
  return (std::string_view("aeiou").find(noun[0]) != std::string_view::npos && !noun.starts_with("uni")
              ? "an "
              : "a ") +
         noun;
}

}  // namespace coppice::internal
