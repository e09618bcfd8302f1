#include "notation/namespaces.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "notation/names.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal {

class Namespaces::Qualifier {
 public:
  Qualifier(const Namespaces& namespaces, const std::vector<Module>& modules)
      : spaces_(namespaces.spaces_), findings_(namespaces.findings_), modules_(modules) {}

  void operator()(Name& name) const { qualify(name.text, name.place); }

  void operator()(Pattern& pattern) const {
    using enum Pattern::Kind;
    if (pattern.kind == name || pattern.kind == keywords ||
        (pattern.kind == with_layout && pattern.text != "none")) {
      qualify(pattern.text, pattern.place);
    }
    for (Pattern& child : pattern.children) (*this)(child);
  }

 private:
  void qualify(std::string& name, Place place) const {
    std::uint32_t space = modules_[place.file].space;
    for (std::string_view rest = prefix_of(name); !rest.empty();) {
      const std::string_view alias = rest.substr(0, rest.find(':'));
      const auto found = spaces_[space].aliases.find(alias);
      if (found == spaces_[space].aliases.end()) return refuse(space, alias, place);
      space = found->second;
      rest.remove_prefix(alias.size() + 2);
    }
    findings_.count_growth(place, spaces_[space].prefix.size());
    name.replace(0, prefix_of(name).size(), spaces_[space].prefix);
  }

  void refuse(std::uint32_t space, std::string_view alias, Place place) const {
    std::vector<std::string_view> known;
    for (const auto& [other, id] : spaces_[space].aliases) known.push_back(other);
    std::string cure = did_you_mean(alias, known);
    if (cure.empty()) cure = fmt::format("; open it with `import ... as {};`", alias);
    findings_.error(place, fmt::format("there is no namespace {}{}", backquoted(alias), cure));
  }

  const std::vector<Space>& spaces_;
  Findings& findings_;
  const std::vector<Module>& modules_;
};

Namespaces::Namespaces(std::uint32_t root_file, Findings& findings)
    : findings_(findings), spaces_{{"", kNone, {root_file}, {}}} {}

std::uint32_t Namespaces::open(std::uint32_t parent, const Name& alias, std::uint32_t file) {
  std::uint32_t around = parent;
  while (around != kNone && std::ranges::count(spaces_[around].openers, file) == 0) {
    around = spaces_[around].parent;
  }
  const std::uint32_t id = spaces_[parent]
                               .aliases.try_emplace(alias.text, around != kNone ? around : size32(spaces_))
                               .first->second;
  if (id == around) return id;
  if (id == spaces_.size()) {
    spaces_.push_back({spaces_[parent].prefix + alias.text + "::", parent, {}, {}});
    findings_.count_growth(alias.place, spaces_[id].prefix.size());
  }
  if (around != kNone || spaces_[id].parent != parent) {
    findings_.error(alias.place,
                    fmt::format("{} would name both a new namespace and one around this module; give each "
                                "import its own name",
                                backquoted(alias.text)));
    return kNone;
  }
  spaces_[id].openers.push_back(file);
  return id;
}

void Namespaces::qualify(Declarations& declarations) const {
  const Qualifier qualify(*this, declarations.modules);
  for (RuleDecl& rule : declarations.rules) {
    qualify(rule.name);
    for (AlternativeDecl& alternative : rule.alternatives) qualify(alternative.pattern);
  }
  for (SetDecl& set : declarations.sets) {
    qualify(set.name);
    for (SetDecl::Term& term : set.terms) qualify(term.operand);
  }
  for (ExclusionDecl& exclusion : declarations.exclusions) {
    qualify(exclusion.rule);
    qualify(exclusion.pattern);
  }
  for (RestrictionDecl& restriction : declarations.restrictions) {
    for (Pattern& subject : restriction.subjects) qualify(subject);
    for (Pattern& successor : restriction.successors) qualify(successor);
  }
  for (PriorityDecl& priority : declarations.priorities) qualify(priority.rule);
  for (PreferenceDecl& preference : declarations.preferences) qualify(preference.rule);
  if (declarations.start) qualify(*declarations.start);
}

}  // namespace coppice::internal
