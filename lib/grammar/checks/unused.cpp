// Warns of what the start rule and the layout never reach. A module that is bundled or in a namespace is a
// library, of which a grammar may use any part.
#include <fmt/core.h>

#include "grammar/checks/dependencies.hpp"
#include "grammar/checks/passes.hpp"
#include "grammar/checks/walk.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {

void warn_of_unused_rules(Draft& draft) {
  // A module that is tried from one of its rules does not say what it is for.
  if (draft.own_start == kNone) return;
  const Model& model = draft.model;
  Dependencies uses(model.rules.size());
  std::vector<bool> mentioned(model.rules.size());
  for (std::uint32_t id = 0; id < model.rules.size(); ++id) {
    for_each_pattern(model.rules[id], [&](const Pattern& pattern) {
      for_each_part(pattern, [&](const Pattern& part) {
        if (part.rule == kNone) return;
        uses.add({id, part.rule, part.place});
        mentioned[part.rule] = true;
      });
    });
  }
  std::vector<std::uint32_t> roots{draft.own_start, model.start};
  if (model.layout != kNone) roots.push_back(model.layout);
  const std::vector<bool> reached = uses.reachable(roots);

  const auto warn = [&](Place place, std::string message) {
    if (!draft.declared.from_library[place.file]) draft.findings.warning(place, std::move(message));
  };
  for (std::uint32_t id = 0; id < model.rules.size(); ++id) {
    const Rule& rule = model.rules[id];
    if (rule.kind != Rule::Kind::literal && !reached[id]) {
      warn(rule.place, fmt::format("{} is unused: the start rule {} never reaches it", backquoted(rule.name),
                                   backquoted(model.rules[draft.own_start].name)));
    } else if (rule.kind == Rule::Kind::literal && !mentioned[id]) {
      warn(rule.place, fmt::format("this restriction is unused: no syntax rule has the literal {}",
                                   backquoted(draft.findings.spelling(rule.place))));
    }
  }
  for (const NamedSet& set : draft.sets) {
    if (!set.used) warn(set.name.place, fmt::format("the set {} is unused", backquoted(set.name.text)));
  }
}

}  // namespace coppice::internal::checks
