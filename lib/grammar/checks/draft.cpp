#include "grammar/checks/draft.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "notation/names.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {
namespace {

constexpr std::size_t kMostLabelsListed = 8;

std::string label_cure(const Rule& rule, std::string_view label) {
  if (rule.labels.empty()) return fmt::format("; put `-> {}` after one of its alternatives", label);
  std::vector<std::string_view> known;
  for (const Label& other : rule.labels) known.push_back(other.name);
  std::string cure = did_you_mean(label, known);
  if (!cure.empty() || known.size() > kMostLabelsListed) return cure;
  for (const std::string_view name : known) cure += (cure.empty() ? "; it has " : ", ") + backquoted(name);
  return cure;
}

}  // namespace

Meaning Draft::meaning(std::string_view name) const {
  const auto found = meanings.find(name);
  return found == meanings.end() ? Meaning{} : found->second;
}

std::string_view Draft::describe(Meaning meaning) const {
  if (meaning.set != kNone) return "a set";
  const Rule::Kind kind = model.rules[meaning.rule].kind;
  return kind == Rule::Kind::syntax ? "a syntax rule" : (kind == Rule::Kind::token ? "a token" : "a layout");
}

std::vector<std::string_view> Draft::names() const {
  std::vector<std::string_view> all;
  for (const RuleDecl& rule : declared.rules) all.push_back(rule.name.text);
  for (const SetDecl& set : declared.sets) all.push_back(set.name.text);
  return all;
}

Meaning Draft::look_up(std::string_view name, Place place) {
  const Meaning found = meaning(name);
  if (found.set != kNone) sets[found.set].used = true;
  if (found.rule != kNone || found.set != kNone) return found;

  std::vector<std::string_view> candidates = names();
  candidates.insert(candidates.end(), {"any", "keywords"});
  std::string cure = did_you_mean(name, candidates);
  if (last_word_of(name) == "layout") {
    cure = "; declare it, as in `layout = [ \\t\\r\\n];`";
  } else if (cure.empty() && std::ranges::find(kDeclarationWords, name) != kDeclarationWords.end()) {
    cure = "; if it begins a declaration, a `;` is missing before or after that";
  }
  const std::string_view written = findings.spelling(place);
  const std::uint32_t length = size32(written.substr(0, written.find_first_of(" \t\r\n./\\")));
  findings.error({place.file, place.start, place.start + length},
                 backquoted(name) + " is not defined" + cure);
  return found;
}

std::uint32_t Draft::look_up_syntax_rule(std::string_view name, Place place, std::string_view what_it_lacks) {
  const Meaning found = look_up(name, place);
  if (found.rule != kNone && model.rules[found.rule].kind == Rule::Kind::syntax) return found.rule;
  if (found.rule != kNone || found.set != kNone) {
    findings.error(place, fmt::format("{} is {}, and only a syntax rule has {}", backquoted(name),
                                      describe(found), what_it_lacks));
  }
  return kNone;
}

std::uint32_t Draft::look_up_label(std::uint32_t rule, const Name& label) {
  if (const auto found = labels.find({rule, label.text}); found != labels.end()) return found->second;
  findings.error(label.place, fmt::format("{} has no label {}{}", backquoted(model.rules[rule].name),
                                          backquoted(label.text), label_cure(model.rules[rule], label.text)));
  return kNone;
}

const std::vector<Pattern>& Draft::keywords_of(const Pattern& pattern) const {
  return keywords.at(prefix_of(pattern.text));
}

std::uint32_t Draft::literal_rule(const Pattern& literal) {
  const auto [found, added] = literals.try_emplace(
      {declared.modules[literal.place.file].space, literal.text, literal.ignore_case}, size32(model.rules));
  if (added) {
    Rule& rule = model.rules.emplace_back();
    rule.kind = Rule::Kind::literal;
    rule.name = literal.text;
    rule.place = literal.place;
    rule.alternatives.push_back({literal, kNone});
  }
  return found->second;
}

}  // namespace coppice::internal::checks
