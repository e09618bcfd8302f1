#include "grammar/shortest_yields.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>

#include "notation/names.hpp"

namespace coppice::internal {
namespace {

// Hidden rules that double each other could pass any number.
constexpr std::uint32_t kLargestCount = 1U << 20U;

}  // namespace

// Knuth's form of Dijkstra's method: a production is weighed once all its children are.
ShortestYields::ShortestYields(const Lowered& grammar)
    : grammar_(grammar), counts_(grammar.nonterminals.size(), kNone), shortest_(counts_.size(), kNone) {
  using Offer = std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>;  // count, nonterminal, production
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  std::vector<std::vector<std::uint32_t>> users(counts_.size());
  std::vector<std::uint32_t> unweighed(grammar.productions.size());
  const auto offer = [&](std::uint32_t id) {
    const Production& production = grammar.productions[id];
    if (!production.excludes) offers.emplace(count_from(production.first_step), production.nonterminal, id);
  };
  for (std::uint32_t id = 0; id < counts_.size(); ++id) {
    const Nonterminal& rule = grammar.nonterminals[id];
    if (rule.nullable || (!rule.name.empty() && !is_hidden_name(rule.name))) {
      offers.emplace(rule.nullable ? 0 : 1, id, kNone);
      continue;
    }
    for (const std::uint32_t production : rule.productions) {
      for (std::uint32_t i = 0; i < grammar.productions[production].length; ++i) {
        const Step& child = grammar.child(grammar.productions[production], i);
        if (child.kind != Step::Kind::nonterminal) continue;
        users[child.id].push_back(production);
        ++unweighed[production];
      }
      if (unweighed[production] == 0) offer(production);
    }
  }
  while (!offers.empty()) {
    const auto [count, id, production] = offers.top();
    offers.pop();
    if (counts_[id] != kNone) continue;
    counts_[id] = count;
    shortest_[id] = production;
    for (const std::uint32_t user : users[id]) {
      if (--unweighed[user] == 0) offer(user);
    }
  }
}

std::uint32_t ShortestYields::count(const Step& step) const {
  if (step.kind == Step::Kind::nonterminal) return std::min(counts_[step.id], kLargestCount);
  return step.kind == Step::Kind::terminal ? 1 : 0;
}

std::uint32_t ShortestYields::count_from(std::uint32_t step) const {
  std::uint32_t sum = 0;
  for (; grammar_.steps[step].kind != Step::Kind::end; ++step)
    sum = std::min(sum + count(grammar_.steps[step]), kLargestCount);
  return sum;
}

void ShortestYields::list(std::uint32_t step, std::size_t limit, std::vector<std::uint32_t>& out) const {
  for (std::vector<std::uint32_t> pending{step}; !pending.empty() && limit > 0;) {
    const std::uint32_t at = pending.back();
    pending.pop_back();
    const Step& next = grammar_.steps[at];
    if (count(next) == 0) continue;
    if (next.kind == Step::Kind::terminal || shortest_[next.id] == kNone) {
      out.push_back(at);
      --limit;
      continue;
    }
    const Production& production = grammar_.productions[shortest_[next.id]];
    for (std::uint32_t i = production.length; i-- > 0;)
      pending.push_back(grammar_.child_steps[production.first_child + i]);
  }
}

}  // namespace coppice::internal
