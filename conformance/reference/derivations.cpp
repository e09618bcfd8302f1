#include "reference/derivations.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <map>
#include <tuple>

namespace coppice::reference {
namespace {

int rank(const Way& way) {
  return way.item->kind == Item::Kind::rule ? way.item->rule->alternatives[way.choice].rank : 0;
}

class Counter {
 public:
  explicit Counter(const Forest& forest) : forest_(forest) {}

  Census run() {
    Number total = 0;
    for (const std::size_t root : forest_.roots) total += count(root);
    return {cyclic_ ? std::nullopt : std::optional(total.str()), ranked_};
  }

 private:
  using Number = boost::multiprecision::cpp_int;

  const Number& count(std::size_t node) {
    const auto [entry, is_new] = counts_.try_emplace(node, 0);
    if (!is_new) {
      // Every node has a derivation, so only one that is still being counted stands at zero.
      cyclic_ = cyclic_ || entry->second == 0;
      return entry->second;
    }
    Number sum = 0;
    for (const Way& way : forest_.nodes[node]) {
      ranked_ = ranked_ || rank(way) != 0;
      Number product = 1;
      for (const std::size_t part : way.parts) product *= count(part);
      sum += product;
    }
    return entry->second = sum;
  }

  const Forest& forest_;
  std::map<std::size_t, Number> counts_;
  bool cyclic_ = false;
  bool ranked_ = false;
};

const Derivations& list(const Forest& forest, std::size_t node, std::map<std::size_t, Derivations>& listed) {
  const auto [entry, is_new] = listed.try_emplace(node);
  if (!is_new) return entry->second;
  for (const Way& way : forest.nodes[node]) {
    std::vector<Derivations> combinations(1);
    for (const std::size_t part : way.parts) {
      std::vector<Derivations> longer;
      for (const auto& derivation : list(forest, part, listed)) {
        for (const Derivations& before : combinations) longer.emplace_back(before).push_back(derivation);
      }
      combinations = std::move(longer);
    }
    for (Derivations& parts : combinations) {
      entry->second.push_back(std::make_shared<const Derivation>(Derivation{&way, std::move(parts)}));
    }
  }
  return entry->second;
}

// A hole is a whole derivation with one subtree taken out. Two derivations differ by a swap of one
// subtree if they fill the same hole.
class Holes {
 public:
  // Calls `visit(hole, rank)` for each subtree of a rule.
  void for_each(const Derivation& derivation, const auto& visit, std::size_t hole = 0) {
    const Way& way = *derivation.way;
    if (way.item->kind == Item::Kind::rule) visit(hole, rank(way));
    const Derivations& parts = derivation.parts;
    for (std::size_t index = 0; index < parts.size(); ++index) {
      const Derivation* sibling = parts.size() == 2 ? parts[1 - index].get() : nullptr;
      const auto inner = numbers_.try_emplace({hole, way.choice, index, sibling}, numbers_.size() + 1).first;
      for_each(*parts[index], visit, inner->second);
    }
  }

 private:
  // By the hole around it, the choice made there, its place among the parts, and the other part.
  std::map<std::tuple<std::size_t, std::size_t, std::size_t, const Derivation*>, std::size_t> numbers_;
};

}  // namespace

Census take_census(const Forest& forest) {
  return Counter(forest).run();
}

Derivations list_derivations(const Forest& forest) {
  std::map<std::size_t, Derivations> listed;
  Derivations all;
  for (const std::size_t root : forest.roots) {
    for (const auto& derivation : list(forest, root, listed)) all.push_back(derivation);
  }
  return all;
}

Derivations apply_preferences(const Derivations& derivations) {
  Holes holes;
  std::map<std::size_t, int> best;
  for (const auto& derivation : derivations) {
    holes.for_each(*derivation, [&](std::size_t hole, int filler) {
      int& highest = best.try_emplace(hole, filler).first->second;
      highest = std::max(highest, filler);
    });
  }
  Derivations kept;
  for (const auto& derivation : derivations) {
    bool beaten = false;
    holes.for_each(*derivation,
                   [&](std::size_t hole, int filler) { beaten = beaten || filler < best[hole]; });
    if (!beaten) kept.push_back(derivation);
  }
  return kept;
}

}  // namespace coppice::reference
