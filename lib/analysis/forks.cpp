#include "analysis/forks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/cure_finder.hpp"
#include "text/quote.hpp"

namespace coppice::internal::analysis {

ForkBook::ForkBook(const Model& model, const Lowered& grammar, const Automaton& automaton, TokenLogic& logic,
                   const std::vector<Conflict>& conflicts)
    : model_(model),
      grammar_(grammar),
      automaton_(automaton),
      logic_(logic),
      owners_(grammar.nonterminals.size(), kNone) {
  // A helper is made before the productions that hold it, apart from its own.
  for (std::size_t at = grammar.steps.size(); at-- > 0;) {
    const Step& step = grammar.steps[at];
    const std::uint32_t user = grammar.productions[step.production].nonterminal;
    if (step.kind != Step::Kind::nonterminal || step.id == user) continue;
    const std::uint32_t owner = grammar.nonterminals[user].name.empty() ? owners_[user] : step.production;
    if (owner != kNone) owners_[step.id] = owner;
  }
  std::map<std::pair<std::string, std::string>, std::size_t> numbers;
  for (const Conflict& conflict : conflicts) {
    const bool is_about_tokens = !conflict.first.reduces();
    const auto key = [&](const Way& way) {
      return is_about_tokens ? grammar.tokens[way.token].display
                             : (way.reduces() ? describe(conflict, way) : "");
    };
    const auto [found, added] =
        numbers.try_emplace({key(conflict.first), key(conflict.second)}, entries_.size());
    if (added) entries_.push_back({&conflict});
    by_state_[conflict.state].emplace_back(&conflict, found->second);
  }
}

void ForkBook::observe(const Sample& sample) {
  const std::string& text = sample.written.text;
  for (const auto [state, position] : sample.forks) {
    for (const auto& [conflict, number] : by_state_[state]) {
      Entry& entry = entries_[number];
      if (entry.input && entry.input->size() <= text.size()) continue;
      logic_.set_text(text);
      const std::size_t least = conflict->first == conflict->second ? 2 : 1;
      if (logic_.token_ends(conflict->first.token, position).size() >= least &&
          !logic_.token_ends(conflict->second.token, position).empty())
        entry = {conflict, text, position};
    }
  }
}

// One that the author wrote, or the root's.
std::uint32_t ForkBook::production_of(const Conflict& conflict, const Way& way) const {
  std::uint32_t id = way.production;
  for (const std::uint32_t item : automaton_.state(conflict.state).kernel) {
    if (!way.reduces() && (id == kNone || grammar_.rest(item).first.contains(way.token)))
      id = grammar_.steps[item].production;
  }
  const std::uint32_t rule = grammar_.productions[id].nonterminal;
  return grammar_.nonterminals[rule].name.empty() && owners_[rule] != kNone ? owners_[rule] : id;
}

std::string ForkBook::describe(const Conflict& conflict, const Way& way) const {
  const std::uint32_t id = production_of(conflict, way);
  const Production& production = grammar_.productions[id];
  const std::string& rule = grammar_.nonterminals[production.nonterminal].name;
  if (rule.empty()) return way.reduces() ? "end the input" : "go on";
  std::string name = production.label == kNone ? rule : grammar_.vocabulary.types[production.type].kind;
  if (production.excludes) {
    name = "the exclusion from " + rule;
  } else if (production.label == kNone &&
             grammar_.nonterminals[production.nonterminal].productions.size() > 1) {
    const Place place = production.place;
    name +=
        " as " + backquoted(model_.files[place.file]->text().substr(place.start, place.end - place.start));
  }
  return (way.reduces() ? (id == way.production ? "end " : "end a part of ") : "go on with ") + name;
}

CheckReport::Fork ForkBook::describe(const Entry& entry) const {
  const Conflict& conflict = *entry.example;
  const std::string& first = grammar_.tokens[conflict.first.token].display;
  const std::string& second = grammar_.tokens[conflict.second.token].display;
  std::string message = fmt::format("before {}, the parser may {} or {}", first,
                                    describe(conflict, conflict.first), describe(conflict, conflict.second));
  if (!conflict.first.reduces() && conflict.first.token != conflict.second.token)
    message = fmt::format("{} and {} can match at the same place", first, second);
  if (!conflict.first.reduces() && conflict.first.token == conflict.second.token) {
    message = first + (conflict.first == conflict.second ? " can match in two lengths"
                                                         : " can be followed by two layouts");
  }
  const Place place = grammar_.productions[production_of(conflict, conflict.first)].place;
  return {report_place(model_, place.file, place.start), std::move(message), entry.input, entry.offset};
}

std::vector<CheckReport::Fork> ForkBook::forks() const {
  std::vector<CheckReport::Fork> all;
  for (const Entry& entry : entries_) all.push_back(describe(entry));
  std::ranges::stable_sort(
      all, {}, [](const CheckReport::Fork& fork) { return fork.input ? fork.input->size() : SIZE_MAX; });
  return all;
}

}  // namespace coppice::internal::analysis
