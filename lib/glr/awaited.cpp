#include "glr/awaited.hpp"

#include <algorithm>

#include "notation/names.hpp"

namespace coppice::internal {

BitSet awaited_tokens(const std::vector<const State*>& states) {
  BitSet tokens;
  for (const State* state : states) {
    for (const State::Shift& shift : state->shifts) tokens.insert(shift.token);
    if (!state->reductions.empty() && state->reductions[0].production == kRootProduction)
      tokens.insert(kEndToken);
  }
  return tokens;
}

std::vector<std::uint32_t> awaited_rules(const Lowered& grammar, const std::vector<const State*>& states) {
  std::vector<std::uint32_t> steps;
  for (const State* state : states) steps.insert(steps.end(), state->kernel.begin(), state->kernel.end());
  std::vector<std::uint32_t> rules;
  BitSet seen;
  while (!steps.empty()) {
    const std::uint32_t at = steps.back();
    steps.pop_back();
    const Step& step = grammar.steps[at];
    if (step.kind == Step::Kind::guard) steps.push_back(at + 1);
    if (step.kind != Step::Kind::nonterminal || seen.contains(step.id)) continue;
    seen.insert(step.id);
    const Nonterminal& rule = grammar.nonterminals[step.id];
    if (!rule.name.empty() && !is_hidden_name(rule.name) && step.production != kRootProduction) {
      rules.push_back(step.id);
      continue;
    }
    for (const std::uint32_t production : rule.productions)
      steps.push_back(grammar.productions[production].first_step);
  }
  std::ranges::sort(rules, {}, [&](std::uint32_t id) {
    return std::pair(~grammar.nonterminals[id].first.members().size(), id);
  });
  return rules;
}

}  // namespace coppice::internal
