// `Exp.call | Exp.assign` is one child under a wider label filter. As two productions it would be a fork.
#include <algorithm>
#include <map>
#include <tuple>

#include "grammar/lowering/passes.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

class FilterMerger {
 public:
  explicit FilterMerger(Lowered& grammar) : grammar_(grammar) {}

  void merge_within(Nonterminal& nonterminal) {
    std::map<Outline, std::uint32_t> kept;  // the step that is left out of the outline
    std::erase_if(nonterminal.productions, [&](std::uint32_t id) {
      const Production& production = grammar_.productions[id];
      const std::uint32_t at = first_filtered_step(production);
      if (at == kNone) return false;
      const auto [twin, added] = kept.try_emplace(outline(production), at);
      return !added && widen(grammar_.steps[twin->second], grammar_.steps[at].label_filter);
    });
  }

 private:
  using Outline = std::tuple<std::vector<Step>, std::uint32_t, std::uint32_t, std::uint32_t, bool,
                             std::uint32_t, std::uint32_t>;

  // Productions that differ at a later one stay apart.
  [[nodiscard]] std::uint32_t first_filtered_step(const Production& production) const {
    for (std::uint32_t at = production.first_step; grammar_.steps[at].kind != Step::Kind::end; ++at) {
      if (grammar_.steps[at].label_filter != kNone) return at;
    }
    return kNone;
  }

  [[nodiscard]] Outline outline(const Production& production) const {
    std::vector<Step> steps;
    for (std::uint32_t at = production.first_step; grammar_.steps[at].kind != Step::Kind::end; ++at) {
      steps.emplace_back(grammar_.steps[at]).production = 0;
    }
    const std::uint32_t place = first_filtered_step(production) - production.first_step;
    steps[place].label_filter = kNone;
    return {steps, production.type,      production.traits, production.label, production.excludes,
            place, production.place.file};
  }

  // Filters that both take some alternative stay apart, since they give it two derivations.
  bool widen(Step& step, std::uint32_t other) {
    const auto takes = [&](std::uint32_t filter, const Production& production) {
      return !grammar_.traits[production.traits].refused_by.contains(filter);
    };
    if (std::ranges::any_of(grammar_.productions, [&](const Production& production) {
          return production.nonterminal == step.id && !production.excludes &&
                 takes(step.label_filter, production) && takes(other, production);
        })) {
      return false;
    }
    const auto [found, added] =
        unions_.try_emplace({step.label_filter, other}, size32(grammar_.label_filters));
    if (added) {
      std::vector<LabelFilter>& filters = grammar_.label_filters;
      filters.push_back({filters[step.label_filter].name + " or " + filters[other].name});
      for (Traits& traits : grammar_.traits) {
        if (traits.refused_by.contains(step.label_filter) && traits.refused_by.contains(other))
          traits.refused_by.insert(found->second);
      }
    }
    step.label_filter = found->second;
    return true;
  }

  Lowered& grammar_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> unions_;
};

}  // namespace

void merge_label_filters(Lowered& grammar) {
  FilterMerger merger(grammar);
  for (Nonterminal& nonterminal : grammar.nonterminals) merger.merge_within(nonterminal);
}

}  // namespace coppice::internal
