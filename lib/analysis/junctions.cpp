#include "analysis/junctions.hpp"

#include <algorithm>

namespace coppice::internal::analysis {

Junctions::Junctions(const Explorer& explorer) : explorer_(explorer), sentences_(explorer.sentences()) {
  const std::vector<Step>& steps = sentences_.grammar().steps;
  // Options are multiplied out, so many productions repeat one pair of neighbours.
  KeyMap seen;
  const auto name = [&](std::uint32_t at) {
    return steps[at].kind == Step::Kind::terminal ? ~steps[at].id : sentences_.symbol_at(at);
  };
  for (const std::uint32_t left : explorer.hosted()) {
    const Production& production = sentences_.grammar().productions[steps[left].production];
    for (std::uint32_t right = left + 1; steps[left].is_child() && steps[right].kind != Step::Kind::end;
         ++right) {
      if (steps[right].is_child() &&
          seen.add({name(left), name(right), production.nonterminal, production.label}))
        sites_.push_back({left, right});
      if (!sentences_.vanishes(right)) break;
    }
  }
}

std::vector<Junctions::Junction> Junctions::find(Goal ending, std::uint32_t next_token, std::size_t most) {
  const Edge& ends = edge(ending, true);
  const Edge& starts = edge({.token = next_token}, false);
  std::vector<std::pair<std::uint32_t, const Site*>> ranked;
  for (const Site& site : sites_) {
    const std::uint32_t own = cost(ends, site.left) + cost(starts, site.right);
    if (own >= Sentences::kTooCostly) continue;
    ranked.emplace_back(own + explorer_.host(site.left).length * Sentences::kCostOfByte -
                            sentences_.step_cost(site.left) - sentences_.step_cost(site.right),
                        &site);
  }
  std::ranges::sort(ranked);
  std::vector<Junction> found;
  for (const auto& [ignored, site] : std::span(ranked).first(std::min(most, ranked.size()))) {
    const Explorer::Host& host = explorer_.host(site->left);
    Junction& junction = found.emplace_back(Junction{*host.sentence});
    junction.before = put(ends, junction.sentence, host.part);
    std::size_t part = sentences_.end_of(junction.sentence, host.part);
    for (std::uint32_t between = site->left + 1; between < site->right; ++between) {
      Sentence nothing;
      sentences_.add_cheapest(between, nothing);
      junction.sentence = sentences_.replaced(junction.sentence, part, nothing);
      part += nothing.size();
    }
    junction.after = put(starts, junction.sentence, part);
  }
  return found;
}

const Junctions::Edge& Junctions::edge(Goal goal, bool at_end) {
  const auto [entry, is_new] = edges_.try_emplace({goal, at_end}, Edge{goal, {}});
  Edge& edge = entry->second;
  edge.routes.resize(sentences_.symbol_count());
  for (bool fell = is_new; fell;) {
    fell = false;
    for (std::uint32_t symbol = sentences_.symbol_count(); symbol-- > 0;) {
      for (const std::uint32_t production : sentences_.options(symbol))
        fell = improve(edge, symbol, production, at_end) || fell;
    }
  }
  return edge;
}

bool Junctions::improve(Edge& edge, std::uint32_t symbol, std::uint32_t production, bool at_end) const {
  Edge::Route& route = edge.routes[symbol];
  const std::uint32_t before = route.cost;
  const std::uint32_t whole = sentences_.production_cost(production);
  if (production == edge.goal.production && whole < route.cost) route = {whole, production, kNone};
  const std::span<const Step> steps = sentences_.steps_of(production);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::uint32_t at = sentences_.index_of(steps[at_end ? steps.size() - 1 - i : i]);
    const std::uint32_t through = whole - sentences_.step_cost(at) + cost(edge, at);
    if (through < route.cost) route = {through, production, at};
    if (!sentences_.vanishes(at)) break;
  }
  return route.cost < before;
}

std::uint32_t Junctions::cost(const Edge& edge, std::uint32_t at) const {
  const Step& step = sentences_.grammar().steps[at];
  if (step.kind == Step::Kind::nonterminal) return edge.routes[sentences_.symbol_at(at)].cost;
  const bool is_goal =
      step.kind == Step::Kind::terminal && sentences_.grammar().terminals[step.id].token == edge.goal.token;
  return is_goal ? sentences_.step_cost(at) : Sentences::kTooCostly;
}

// Replaces the part by its route to the goal, and gives the goal's part.
std::size_t Junctions::put(const Edge& edge, Sentence& sentence, std::size_t part) const {
  while (sentences_.symbol_at(sentence[part].step) != kNone) {
    const Edge::Route& route = edge.routes[sentences_.symbol_at(sentence[part].step)];
    Sentence phrase;
    sentences_.add_production(sentence[part].step, route.production, phrase);
    sentence = sentences_.replaced(sentence, part, phrase);
    if (route.step == kNone) break;
    for (++part; sentence[part].step != route.step;) part = sentences_.end_of(sentence, part);
  }
  return part;
}

}  // namespace coppice::internal::analysis
