#include "analysis/search.hpp"

#include <algorithm>
#include <set>

#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal::analysis {
namespace {

constexpr std::size_t kRetries = 4;              // for a production whose cheapest sentence is invalid
constexpr std::size_t kSitesOfGlue = 4;          // for each pair of tokens
constexpr std::size_t kSpellingsOfGlue = 40;     // for each of those
constexpr std::size_t kSitesOfConflict = 12;     // for each production and token
constexpr std::size_t kSpellingsOfLeaf = 12;     // at each place of a token
constexpr std::size_t kLongestChain = 100;       // of injections
constexpr std::size_t kLargestEnumerated = 200;  // parts
constexpr std::size_t kLargestMutated = 120;
constexpr std::size_t kMostKept = 4000;

}  // namespace

bool Search::attempt_at(std::uint32_t step, const Sentence& phrase) {
  const Explorer::Host& host = explorer_.host(step);
  return explorer_.attempt(sentences_.replaced(*host.sentence, host.part, phrase)) !=
         Explorer::Result::invalid;
}

void Search::attempt_and_keep(const Sentence& sentence) {
  if (explorer_.attempt(sentence) != Explorer::Result::forks || sentence.size() > kLargestMutated) return;
  (forking_.size() < kMostKept ? forking_.emplace_back() : forking_[chance_.below(kMostKept)]) = sentence;
}

void Search::reach_productions() {
  const std::uint32_t root = sentences_.root_step();
  if (sentences_.step_cost(root) >= Sentences::kTooCostly) return;
  for (std::uint32_t tries = 0; explorer_.hosted().empty() && explorer_.can_go_on(); ++tries) {
    Sentence sentence;
    sentences_.add_random(root, tries % 8, chance_, sentence);
    if (tries > kMostKept) change(sentence);
    explorer_.attempt(sentence);
  }
  std::vector<bool> reached(sentences_.grammar().productions.size());
  for (std::size_t next = 0; next < explorer_.hosted().size() && explorer_.can_go_on(); ++next) {
    const std::uint32_t step = explorer_.hosted()[next];
    if (sentences_.symbol_at(step) == kNone) continue;
    for (const std::uint32_t production : sentences_.options(sentences_.symbol_at(step))) {
      for (std::uint32_t tries = 0; tries < kRetries && !reached[production]; ++tries) {
        Sentence phrase{{step, production}};
        for (const Step& child : sentences_.steps_of(production))
          sentences_.add_random(sentences_.index_of(child), tries == 0 ? 0 : chance_.below(2), chance_,
                                phrase);
        reached[production] = attempt_at(step, phrase);
      }
    }
  }
}

void Search::glue_tokens() {
  Junctions junctions(explorer_);
  const auto& spellings = sentences_.spellings().tokens;
  for (std::uint32_t token = 0; token < spellings.size() && explorer_.can_go_on(); ++token) {
    std::vector<std::vector<char32_t>> tempting;
    for (const std::string& text : spellings[token]) tempting.push_back(logic_.tempting_letters(token, text));
    for (std::uint32_t next = 0; next < spellings.size(); ++next) glue(token, next, tempting, junctions);
  }
}

void Search::glue(std::uint32_t token, std::uint32_t next, const std::vector<std::vector<char32_t>>& tempting,
                  Junctions& junctions) {
  const std::vector<std::string>& texts = sentences_.spellings().tokens[next];
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
  for (std::uint32_t first = 0; first < tempting.size(); ++first) {
    for (std::uint32_t second = 0; second < texts.size(); ++second) {
      if (std::ranges::count(tempting[first], decode_char(texts[second].data()).code) > 0)
        pairs.emplace_back(first, second);
    }
  }
  if (pairs.empty() || !explorer_.can_go_on()) return;
  for (Junctions::Junction& junction : junctions.find({.token = token}, next, kSitesOfGlue)) {
    for (std::size_t i = 0; i < std::min(pairs.size(), kSpellingsOfGlue); ++i) {
      if (i > 0) std::swap(pairs[i], pairs[i + chance_.below(pairs.size() - i)]);
      junction.sentence[junction.before].choice = pairs[i].first;
      junction.sentence[junction.before].gap = kNoGap;
      junction.sentence[junction.after].choice = pairs[i].second;
      attempt_and_keep(junction.sentence);
    }
  }
}

void Search::provoke(const std::vector<Conflict>& conflicts) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> goals;
  for (const Conflict& conflict : conflicts) {
    for (const Way& way : {conflict.first, conflict.second}) {
      if (way.reduces() && way.token != kEndToken) goals.emplace(way.production, way.token);
    }
  }
  Junctions junctions(explorer_);
  for (const auto& [production, token] : goals) {
    if (!explorer_.can_go_on()) return;
    for (const auto& junction : junctions.find({.production = production}, token, kSitesOfConflict))
      attempt_and_keep(junction.sentence);
  }
}

void Search::pair_productions() {
  const Lowered& grammar = sentences_.grammar();
  KeyMap places;
  for (const std::uint32_t at : std::vector(explorer_.hosted())) {
    const Step& step = grammar.steps[at];
    const Production& parent = grammar.productions[step.production];
    const std::uint32_t before = at == parent.first_step ? kNone : grammar.steps[at - 1].id;
    // Options are multiplied out, so many productions repeat one place.
    const Key place{parent.nonterminal << 12U ^ parent.label, step.id, before, grammar.steps[at + 1].id};
    if (!step.is_child() || !explorer_.can_go_on() || !places.add(place)) continue;
    if (step.kind == Step::Kind::nonterminal) {
      Sentence chain;
      KeyMap seen;
      nest(at, chain, seen);
      continue;
    }
    const std::size_t spellings = sentences_.spellings().tokens[grammar.terminals[step.id].token].size();
    for (std::uint32_t i = 1; i < std::min(spellings, kSpellingsOfLeaf); ++i) attempt_at(at, {{at, i}});
  }
}

// Goes on through injections, so that an alternative meets those that it holds by way of other rules.
void Search::nest(std::uint32_t step, Sentence& chain, KeyMap& seen) {
  const std::size_t size = chain.size();
  if (size > kLongestChain || !seen.add({sentences_.symbol_at(step)})) return;
  for (const std::uint32_t production : sentences_.options(sentences_.symbol_at(step))) {
    const std::span<const Step> steps = sentences_.steps_of(production);
    sentences_.add_production(step, production, chain);
    const Explorer::Host& host = explorer_.host(chain[0].step);
    attempt_and_keep(sentences_.replaced(*host.sentence, host.part, chain));
    chain.resize(size + 1);
    if (steps.size() == 1 && steps[0].kind == Step::Kind::nonterminal)
      nest(sentences_.index_of(steps[0]), chain, seen);
    chain.resize(size);
  }
}

void Search::enumerate() {
  const std::uint32_t root = sentences_.root_step();
  if (sentences_.step_cost(root) >= Sentences::kTooCostly) return;
  // It grows by a part of itself, so that a finite language soon reaches the end.
  for (std::uint32_t slack = Sentences::kCostOfByte / 2;
       slack < Sentences::kTooCostly && explorer_.can_go_on();
       slack += std::max(Sentences::kCostOfByte, slack / 8)) {
    Sentence sentence;
    std::vector<std::uint32_t> waiting{root};
    extend(sentence, waiting, slack);
  }
}

// `slack` is what the sentence may cost beyond the cheapest way to finish it.
void Search::extend(Sentence& sentence, std::vector<std::uint32_t>& waiting, std::uint32_t slack) {
  if (waiting.empty() || sentence.size() > kLargestEnumerated) {
    Sentence whole = sentence;
    for (std::size_t i = waiting.size(); i-- > 0;) sentences_.add_cheapest(waiting[i], whole);
    attempt_and_keep(whole);
    for (Part& part : whole) part.gap = kNoGap;
    explorer_.attempt(whole);
    return;
  }
  const std::uint32_t step = waiting.back();
  waiting.pop_back();
  sentence.push_back({step});
  if (sentences_.symbol_at(step) == kNone) {
    extend(sentence, waiting, slack);
  } else {
    for (const std::uint32_t production : sentences_.options(sentences_.symbol_at(step))) {
      const std::uint32_t extra = sentences_.production_cost(production) - sentences_.step_cost(step);
      if (extra > slack || !explorer_.can_go_on()) break;
      const std::span<const Step> steps = sentences_.steps_of(production);
      for (std::size_t i = steps.size(); i-- > 0;) waiting.push_back(sentences_.index_of(steps[i]));
      sentence.back().choice = production;
      extend(sentence, waiting, slack - extra);
      waiting.resize(waiting.size() - steps.size());
    }
  }
  sentence.pop_back();
  waiting.push_back(step);
}

void Search::mutate() {
  while (explorer_.can_go_on() && !explorer_.hosted().empty()) {
    const std::vector<std::uint32_t>& hosted = explorer_.hosted();
    Sentence sentence = forking_.empty() || chance_.one_in(3)
                            ? *explorer_.host(hosted[chance_.below(hosted.size())]).sentence
                            : forking_[chance_.below(forking_.size())];
    do {
      change(sentence);
    } while (chance_.one_in(2));
    attempt_and_keep(sentence);
  }
}

void Search::change(Sentence& sentence) {
  // The later of two, since the first parts are mostly the same few wrappers.
  const std::size_t at = std::max(chance_.below(sentence.size()), chance_.below(sentence.size()));
  Part& part = sentence[at];
  const Step& step = sentences_.grammar().steps[part.step];
  if (step.kind == Step::Kind::nonterminal) {
    Sentence phrase;
    sentences_.add_random(part.step, chance_.below(4), chance_, phrase);
    sentence = sentences_.replaced(sentence, at, phrase);
  } else if (step.kind == Step::Kind::terminal) {
    const Terminal& terminal = sentences_.grammar().terminals[step.id];
    const Spellings& spellings = sentences_.spellings();
    part.choice = chance_.below(spellings.tokens[terminal.token].size());
    if (chance_.one_in(2)) part.gap = kNoGap;
    if (chance_.one_in(8))
      part.gap = static_cast<std::uint8_t>(chance_.below(spellings.gaps[terminal.layout].size()));
  }
}

}  // namespace coppice::internal::analysis
