// What each nonterminal can derive. Guards count as true and exclusions as absent, which errs on the
// side of allowing more.
#include <algorithm>
#include <set>

#include "grammar/lowering/passes.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

// Which productions can finish: with any text, or with the empty text. Linear in the grammar.
std::vector<bool> finishing_productions(const Lowered& grammar, bool only_empty) {
  std::vector<std::uint32_t> missing(grammar.productions.size());
  std::vector<std::vector<std::uint32_t>> users(grammar.nonterminals.size());
  for (const Step& step : grammar.steps) {
    if (step.kind == Step::Kind::nonterminal) users[step.id].push_back(step.production);
    if (step.kind == Step::Kind::nonterminal || (only_empty && step.is_child())) ++missing[step.production];
  }
  std::vector<std::uint32_t> ready;
  BitSet listed;
  for (const Nonterminal& nonterminal : grammar.nonterminals) {
    for (const std::uint32_t id : nonterminal.productions) {
      listed.insert(id);
      if (missing[id] == 0) ready.push_back(id);
    }
  }
  std::vector<bool> finishes(missing.size());
  while (!ready.empty()) {
    const Production& production = grammar.productions[ready.back()];
    finishes[ready.back()] = true;
    ready.pop_back();
    if (production.excludes) continue;
    for (const std::uint32_t user : std::exchange(users[production.nonterminal], {})) {
      if (--missing[user] == 0 && listed.contains(user)) ready.push_back(user);
    }
  }
  return finishes;
}

bool is_nullable(const Lowered& grammar, const Step& child) {
  return child.kind == Step::Kind::nonterminal && grammar.nonterminals[child.id].nullable;
}

using Graph = std::vector<std::vector<std::uint32_t>>;

// Takes away vertices with no edge out, over and over, and gives them. A cycle never peels.
BitSet peel(const Graph& out, const Graph& in) {
  std::vector<std::size_t> edges_left;
  std::vector<std::uint32_t> ready;
  for (const std::vector<std::uint32_t>& edges : out) {
    if (edges.empty()) ready.push_back(size32(edges_left));
    edges_left.push_back(edges.size());
  }
  BitSet peeled;
  for (std::size_t next = 0; next < ready.size(); ++next) {
    peeled.insert(ready[next]);
    for (const std::uint32_t source : in[ready[next]]) {
      if (--edges_left[source] == 0) ready.push_back(source);
    }
  }
  return peeled;
}

}  // namespace

void drop_unproductive(Lowered& grammar) {
  const std::vector<bool> productive = finishing_productions(grammar, false);
  for (Nonterminal& nonterminal : grammar.nonterminals) {
    std::erase_if(nonterminal.productions, [&](std::uint32_t production) { return !productive[production]; });
  }
}

void find_nullable(Lowered& grammar) {
  const std::vector<bool> nullable = finishing_productions(grammar, true);
  for (Nonterminal& nonterminal : grammar.nonterminals) nonterminal.nullable = false;
  for (std::size_t i = 0; i < nullable.size(); ++i) {
    const Production& production = grammar.productions[i];
    if (nullable[i] && !production.excludes) grammar.nonterminals[production.nonterminal].nullable = true;
  }
}

// The sets are those of the nonterminals, then of the label filters, then of the productions.
void find_first_tokens(Lowered& grammar) {
  const std::uint32_t first_filter = size32(grammar.nonterminals);
  const std::uint32_t first_production = first_filter + size32(grammar.label_filters);
  std::vector<BitSet> first(first_production + grammar.productions.size());
  std::vector<std::vector<std::uint32_t>> flows_to(first.size());
  std::set<std::pair<std::uint32_t, std::uint32_t>> filtered;
  for (const Step& step : grammar.steps) {
    if (step.label_filter == kNone || !filtered.emplace(step.id, step.label_filter).second) continue;
    for (const std::uint32_t id : grammar.nonterminals[step.id].productions) {
      if (!grammar.traits[grammar.productions[id].traits].refused_by.contains(step.label_filter))
        flows_to[first_production + id].push_back(first_filter + step.label_filter);
    }
  }
  for (std::uint32_t i = 0; i < first_filter; ++i) {
    // An exclusion counts: it must get the chance to run beside its rule.
    for (const std::uint32_t id : grammar.nonterminals[i].productions) {
      const std::uint32_t own = first_production + id;
      flows_to[own].push_back(i);
      for (std::uint32_t k = 0; k < grammar.productions[id].length; ++k) {
        const Step& child = grammar.child(grammar.productions[id], k);
        if (child.kind == Step::Kind::terminal) {
          first[own].insert(grammar.terminals[child.id].token);
        } else {
          flows_to[child.label_filter == kNone ? child.id : first_filter + child.label_filter].push_back(own);
        }
        if (!is_nullable(grammar, child)) break;
      }
    }
  }
  propagate(first, flows_to);
  for (std::uint32_t i = 0; i < first_production; ++i) {
    (i < first_filter ? grammar.nonterminals[i].first : grammar.label_filters[i - first_filter].first) =
        std::move(first[i]);
  }
}

// A nonterminal on a cycle both wraps one that never peels and is wrapped by one.
void find_cycles(Lowered& grammar) {
  Graph wrappers(grammar.nonterminals.size());
  Graph wrapped(wrappers.size());
  for (const Production& production : grammar.productions) {
    std::uint32_t solid = 0;
    for (std::uint32_t k = 0; k < production.length; ++k)
      solid += is_nullable(grammar, grammar.child(production, k)) ? 0U : 1U;
    for (std::uint32_t k = 0; k < production.length && !production.excludes; ++k) {
      const Step& child = grammar.child(production, k);
      if (child.kind != Step::Kind::nonterminal || solid != (is_nullable(grammar, child) ? 0 : 1)) continue;
      wrappers[child.id].push_back(production.nonterminal);
      wrapped[production.nonterminal].push_back(child.id);
    }
  }
  const BitSet from_below = peel(wrapped, wrappers);
  const BitSet from_above = peel(wrappers, wrapped);
  for (std::uint32_t id = 0; id < wrappers.size(); ++id)
    grammar.nonterminals[id].is_on_cycle = !from_below.contains(id) && !from_above.contains(id);
}

void find_restricted_edges(Lowered& grammar) {
  if (!grammar.has_tree_restrictions()) return;
  for (const bool is_start : {true, false}) {
    BitSet Traits::*const side = is_start ? &Traits::starts : &Traits::ends;
    std::vector<BitSet> sets(grammar.nonterminals.size());
    Graph flows_to(sets.size());
    for (const Production& production : grammar.productions) {
      sets[production.nonterminal].insert_all(grammar.traits[production.traits].*side);
      for (std::uint32_t k = 0; k < production.length; ++k) {
        const Step& child = grammar.child(production, is_start ? k : production.length - 1 - k);
        if (child.kind == Step::Kind::nonterminal) {
          flows_to[child.id].push_back(production.nonterminal);
        } else {
          sets[production.nonterminal].insert_all(grammar.traits[grammar.terminals[child.id].traits].*side);
        }
        if (!is_nullable(grammar, child)) break;
      }
    }
    propagate(sets, flows_to);
    for (std::uint32_t id = 0; id < sets.size(); ++id)
      (is_start ? grammar.nonterminals[id].starts : grammar.nonterminals[id].ends) = std::move(sets[id]);
  }
}

}  // namespace coppice::internal
