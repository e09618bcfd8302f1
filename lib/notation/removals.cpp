#include "notation/removals.hpp"

#include <algorithm>
#include <boost/container/flat_set.hpp>
#include <set>

#include "text/quote.hpp"

namespace coppice::internal {
namespace {

using Files = boost::container::flat_set<std::uint32_t>;

// Blanks inside quotes and sets count.
std::string without_blanks(std::string_view text) {
  std::string bare;
  char closer = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (closer == 0 && std::string_view(" \t\r\n;").find(c) != std::string_view::npos) continue;
    bare += c;
    if (closer != 0 && c == '\\' && i + 1 < text.size()) {
      bare += text[++i];
    } else if (closer == 0 && (c == '"' || c == '\'' || c == '[')) {
      closer = c == '[' ? ']' : c;
    } else if (c == closer) {
      closer = 0;
    }
  }
  return bare;
}

class Remover {
 public:
  explicit Remover(Declarations& declarations) : declared_(declarations) {}

  // Gives the files that lost something.
  Files remove(const AppliedChange& removal) {
    const std::string wanted = without_blanks(removal.change.text);
    Files files;
    for (RuleDecl& rule : declared_.rules) {
      if (rule.name.place.file >= removal.file || !wanted.starts_with(rule.name.text)) continue;
      const std::string_view rest = std::string_view(wanted).substr(rule.name.text.size());
      const std::size_t removed = std::erase_if(rule.alternatives, [&](const AlternativeDecl& alternative) {
        if (!selects(rest, alternative)) return false;
        gone_.insert(
            {{rule.name.text, ""}, {rule.name.text, alternative.label ? alternative.label->text : ""}});
        return true;
      });
      if (removed > 0) files.insert(rule.name.place.file);
    }
    if (!files.empty()) return files;
    Diagnostic error;
    error.message =
        "cannot remove " + backquoted(removal.change.text) + ": the grammar has no such rule or alternative";
    throw GrammarError({error});
  }

  void tidy() {
    std::erase_if(declared_.rules, [](const RuleDecl& rule) { return rule.alternatives.empty(); });
    for (const RuleDecl& rule : declared_.rules) {
      gone_.erase({rule.name.text, ""});
      for (const AlternativeDecl& alternative : rule.alternatives) {
        if (alternative.label) gone_.erase({rule.name.text, alternative.label->text});
      }
    }
    for (PriorityDecl& priority : declared_.priorities) {
      for (PriorityDecl::Level& level : priority.levels) {
        std::erase_if(level.labels, [&](const Name& label) {
          return gone_.contains({priority.rule.text, label.text});
        });
      }
      std::erase_if(priority.levels, [](const PriorityDecl::Level& level) { return level.labels.empty(); });
    }
    std::erase_if(declared_.priorities, [](const PriorityDecl& priority) { return priority.levels.empty(); });
    std::erase_if(declared_.preferences, [&](const PreferenceDecl& decl) {
      return gone_.contains({decl.rule.text, decl.label.text});
    });
    std::erase_if(declared_.exclusions, [&](const ExclusionDecl& decl) {
      return gone_.contains({decl.rule.text, ""});
    });
    for (RestrictionDecl& restriction : declared_.restrictions) {
      std::erase_if(restriction.subjects, [&](const Pattern& subject) {
        return subject.kind == Pattern::Kind::name &&
               gone_.contains({subject.text, subject.labels.empty() ? "" : subject.labels[0].text});
      });
    }
    std::erase_if(declared_.restrictions, [](const RestrictionDecl& decl) { return decl.subjects.empty(); });
  }

  [[nodiscard]] bool declares_nothing(std::uint32_t file) const {
    const auto none = [&](const auto& all, auto place_of) {
      return std::ranges::none_of(all, [&](const auto& decl) { return place_of(decl).file == file; });
    };
    const auto of_name = [](const auto& decl) { return decl.name.place; };
    const auto of_rule = [](const auto& decl) { return decl.rule.place; };
    return declared_.modules[file].imports.empty() && none(declared_.rules, of_name) &&
           none(declared_.sets, of_name) && none(declared_.exclusions, of_rule) &&
           none(declared_.priorities, of_rule) && none(declared_.preferences, of_rule) &&
           none(declared_.restrictions, [](const RestrictionDecl& decl) { return decl.subjects[0].place; });
  }

 private:
  [[nodiscard]] bool selects(std::string_view rest, const AlternativeDecl& alternative) const {
    const std::string label = alternative.label ? alternative.label->text : "";
    if (!rest.starts_with('=')) return rest.empty() || (alternative.label && rest == "." + label);
    const Place place = alternative.pattern.place;
    const std::string written = "=" + without_blanks(declared_.files[place.file]->text().substr(
                                          place.start, place.end - place.start));
    return rest == written || rest == written + "->" + label;
  }

  Declarations& declared_;
  std::set<std::pair<std::string, std::string>> gone_;  // rules and labels
};

}  // namespace

std::vector<RuleChange> apply_removals(const std::vector<AppliedChange>& changes,
                                       Declarations& declarations) {
  Remover remover(declarations);
  std::vector<Files> touched;
  for (const AppliedChange& change : changes)
    touched.push_back(change.change.removes ? remover.remove(change) : Files{change.file});
  if (!changes.empty()) remover.tidy();

  Files emptied;
  for (const AppliedChange& change : changes) {
    if (!change.change.removes && remover.declares_nothing(change.file)) emptied.insert(change.file);
  }
  std::vector<RuleChange> kept;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (!std::ranges::includes(emptied, touched[i])) kept.push_back(changes[i].change);
  }
  // Added texts are numbered anew, so their imports are looked up again.
  if (!emptied.empty())
    std::erase_if(declarations.recipe.imports, [&](const auto& link) {
      return link.first.first.origin == ModuleName::Origin::text &&
             link.first.first != declarations.recipe.root;
    });
  return kept;
}

}  // namespace coppice::internal
