// Each part gets a fingerprint from names and not from numbers. Those of symbols are only a guess at which
// is which: any pairing is sound, since a production's fingerprint is made from them.
#include "tables/correspondence.hpp"

#include <algorithm>

#include "support/index.hpp"
#include "support/key_map.hpp"

namespace coppice::internal {
namespace {

using Prints = std::vector<std::uint64_t>;

Key key_of(std::uint64_t print) {
  return {static_cast<std::uint32_t>(print), static_cast<std::uint32_t>(print >> 32U)};
}

std::uint64_t print_of(std::string_view name) {
  return std::hash<std::string_view>()(name);
}

template <typename... Values>
std::uint64_t mixed(Values... values) {
  std::uint64_t print = sizeof...(values);
  ((print = mix_hash(mix_hash(print, static_cast<std::uint64_t>(values)), 1)), ...);
  return print;
}

// Equal ones are told apart by their order.
Prints made_unique(Prints prints) {
  KeyMap seen;
  for (std::uint64_t& print : prints) {
    while (!seen.add(key_of(print))) print = mixed(print);
  }
  return prints;
}

class Fingerprints {
 public:
  explicit Fingerprints(const Lowered& grammar) : grammar_(grammar), labels_(grammar.nonterminals.size()) {
    for (const Terminal& terminal : grammar.terminals)
      terminals.push_back(mixed(print_of(grammar.tokens[terminal.token].display), terminal.layout));
    for (const Guard& guard : grammar.guards) {
      const std::string_view message = grammar.messages[guard.message];
      guards.push_back(mixed(print_of(message.substr(0, message.rfind(" ("))),
                             guard.children_before));  // without its line
    }
    terminals = made_unique(std::move(terminals));
    guards = made_unique(std::move(guards));
    for (const LabelFilter& filter : grammar.label_filters) filters_.push_back(print_of(filter.name));
    for (const Production& production : grammar.productions) {
      if (production.label == kNone) continue;
      Prints& labels = labels_[production.nonterminal];
      labels.resize(std::max<std::size_t>(labels.size(), production.label + 1));
      labels[production.label] = print_of(grammar.vocabulary.types[production.type].kind);
    }
    for (const Nonterminal& rule : grammar.nonterminals)
      nonterminals.push_back(mixed(print_of(rule.name), rule.layout));
    for (std::uint32_t id = 0; id < nonterminals.size(); ++id) {
      if (id == 0 || !grammar.nonterminals[id].name.empty()) continue;
      std::uint64_t contents = 0;
      for (const std::uint32_t production : grammar.nonterminals[id].productions)
        contents += of_steps(grammar.productions[production]);
      nonterminals[id] = contents;
    }
    nonterminals = made_unique(std::move(nonterminals));
    for (const Production& production : grammar.productions) {
      const Traits& traits = grammar.traits[production.traits];
      const Prints& labels = labels_[production.nonterminal];
      productions.push_back(mixed(nonterminals[production.nonterminal], production.excludes,
                                  of_steps(production), of_set(traits.left, labels),
                                  of_set(traits.right, labels), of_set(traits.refused_by, filters_)));
    }
    productions = made_unique(std::move(productions));
  }

  Prints terminals;
  Prints guards;
  Prints nonterminals;
  Prints productions;

 private:
  static std::uint64_t at(const Prints& prints, std::uint32_t id) {
    return id < prints.size() ? prints[id] : id;
  }

  static std::uint64_t of_set(const BitSet& set, const Prints& prints) {
    std::uint64_t sum = 0;
    set.for_each([&](std::uint32_t id) { sum += at(prints, id); });
    return sum;
  }

  [[nodiscard]] std::uint64_t of_steps(const Production& production) const {
    std::uint64_t print = 0;
    for (const Step* step = &grammar_.steps[production.first_step]; step->kind != Step::Kind::end; ++step) {
      if (step->kind != Step::Kind::nonterminal) {
        print = mixed(print, step->kind, (step->kind == Step::Kind::guard ? guards : terminals)[step->id]);
        continue;
      }
      const Prints& labels = labels_[step->id];
      print = mixed(print, nonterminals[step->id], step->on_left_edge, at(labels, step->first_child_of),
                    at(labels, step->last_child_of), at(filters_, step->label_filter),
                    of_set(grammar_.dead_ends[step->dead_ends], guards));
    }
    return print;
  }

  const Lowered& grammar_;
  std::vector<Prints> labels_;  // by nonterminal
  Prints filters_;
};

std::vector<std::uint32_t> paired(const Prints& old, const Prints& edited) {
  KeyMap numbers;
  for (std::uint32_t id = 0; id < edited.size(); ++id) numbers.try_add(key_of(edited[id]), id);
  std::vector<std::uint32_t> pairs;
  for (const std::uint64_t print : old) {
    const std::uint32_t* const number = numbers.find(key_of(print));
    pairs.push_back(number == nullptr ? kNone : *number);
  }
  return pairs;
}

}  // namespace

Correspondence find_correspondence(const Lowered& old, const Lowered& edited) {
  const Fingerprints before(old);
  const Fingerprints after(edited);
  const std::vector<std::uint32_t> productions = paired(before.productions, after.productions);
  Correspondence result{paired(before.terminals, after.terminals),
                        paired(before.nonterminals, after.nonterminals),
                        paired(before.guards, after.guards),
                        {},
                        {}};
  for (std::uint32_t at = 0; at < old.steps.size(); ++at) {
    const std::uint32_t id = old.steps[at].production;
    result.steps.push_back(productions[id] == kNone ? kNone
                                                    : edited.productions[productions[id]].first_step +
                                                          (at - old.productions[id].first_step));
  }
  for (std::uint32_t id = 0; id < old.nonterminals.size(); ++id) {
    std::vector<std::uint32_t> kept;
    for (const std::uint32_t production : old.nonterminals[id].productions)
      kept.push_back(productions[production]);
    std::ranges::sort(kept);
    result.predicts_same.push_back(result.nonterminals[id] != kNone &&
                                   kept == edited.nonterminals[result.nonterminals[id]].productions);
  }
  return result;
}

}  // namespace coppice::internal
