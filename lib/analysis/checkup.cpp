#include "analysis/checkup.hpp"

#include <algorithm>
#include <set>

#include "analysis/forks.hpp"
#include "analysis/lints.hpp"
#include "analysis/readings.hpp"
#include "analysis/search.hpp"
#include "forest/ambiguity.hpp"
#include "forest/count.hpp"
#include "glr/tables.hpp"

namespace coppice::internal::analysis {
namespace {

// Many findings share a cure, so more are examined than are reported.
constexpr std::size_t kExaminedPerReported = 4;

class Checkup {
 public:
  Checkup(const Model& model, const CheckOptions& options)
      : model_(model), options_(options), engine_(model, {}), grammar_(engine_.grammar()), logic_(grammar_) {}

  CheckReport run(const std::string& start, const CureFinder& cure_finder) {
    const Automaton& automaton = engine_.tables().automaton_for(UINT64_MAX);
    const std::optional<std::vector<Conflict>> all_conflicts = find_conflicts(grammar_, automaton, logic_);
    const std::vector<Conflict> conflicts = all_conflicts.value_or(std::vector<Conflict>());
    const Sentences sentences(grammar_, choose_spellings(grammar_, logic_, conflicts));
    warn_of_split_tokens(model_, grammar_, logic_, sentences.spellings(), report_.warnings);
    warn_of_idle_priorities(model_, report_.warnings);
    if (all_conflicts && conflicts.empty()) {
      report_.verdict = CheckReport::Verdict::unambiguous;
      return std::move(report_);
    }

    ForkBook forks(model_, grammar_, automaton, logic_, conflicts);
    Explorer explorer(sentences, engine_, [&](const Sample& sample) {
      forks.observe(sample);
      if (sample.outcome.tree.is_ambiguous()) note_ambiguity(sample);
    });
    search(explorer, conflicts);
    report_.texts_tried = explorer.tried();
    report_.forks = forks.forks();
    if (!shortest_.empty()) report_.verdict = CheckReport::Verdict::ambiguous;
    report_ambiguities(start, cure_finder);
    return std::move(report_);
  }

 private:
  // What a way of searching leaves of its share goes to the next.
  void search(Explorer& explorer, const std::vector<Conflict>& conflicts) {
    Search search(explorer, logic_);
    const auto until_percent = [&](std::uint64_t percent) {
      const std::uint64_t limit = options_.budget / 100 * percent + options_.budget % 100;
      explorer.allow(limit - std::min(limit, explorer.spent()));
    };
    until_percent(15);
    search.reach_productions();
    until_percent(30);
    search.provoke(conflicts);
    until_percent(45);
    search.glue_tokens();
    until_percent(65);
    search.pair_productions();
    until_percent(std::min<std::uint64_t>(75, explorer.spent() * 100 / (options_.budget + 1) + 10));
    search.enumerate();
    until_percent(100);
    if (shortest_.empty()) search.mutate();
  }

  void note_ambiguity(const Sample& sample) {
    std::vector<std::string_view> kinds = smallest_ambiguity(sample.outcome.tree, grammar_.vocabulary).kinds;
    std::ranges::sort(kinds);
    const auto [found, added] = shortest_.try_emplace(std::move(kinds), sample.written.text);
    if (!added && is_simpler(sample.written.text, found->second)) found->second = sample.written.text;
  }

  // Blanks make a text easier to read, so they do not count.
  static bool is_simpler(const std::string& a, const std::string& b) {
    const auto weight = [](const std::string& text) {
      return std::ranges::count_if(text, [](char c) { return c != ' '; });
    };
    return weight(a) < weight(b);
  }

  void report_ambiguities(const std::string& start, const CureFinder& cure_finder) {
    std::vector<std::string> texts;
    for (const auto& [kinds, text] : shortest_) texts.push_back(text);
    std::ranges::stable_sort(texts, is_simpler);
    texts.resize(std::min(texts.size(), std::min(options_.limit, texts.size()) * kExaminedPerReported));
    std::set<std::string> cures;
    for (const std::string& text : texts) {
      if (report_.ambiguities.size() == options_.limit) return;
      const std::optional<Readings> readings =
          two_readings(parse_sample(engine_, text).tree, grammar_.vocabulary);
      std::optional<CheckReport::Cure> cure = cure_finder.cure(text, start);
      // One without a cure is mostly several shorter ones together.
      if (cure ? !cures.insert(cure->declaration).second
               : !report_.ambiguities.empty() && count_derivations(parse_sample(engine_, text).tree) != "2")
        continue;
      CheckReport::Ambiguity& ambiguity = report_.ambiguities.emplace_back();
      ambiguity = {place_of(readings ? (*readings)[0].kind : ""), text, {}, std::move(cure)};
      if (readings) ambiguity.trees = {draw((*readings)[0], text), draw((*readings)[1], text)};
    }
  }

  [[nodiscard]] CheckReport::Place place_of(const std::string& kind) const {
    const auto rule = std::ranges::find(model_.rules, kind.substr(0, kind.find('.')), &Rule::name);
    Place place = (rule == model_.rules.end() ? model_.rules[model_.start] : *rule).place;
    for (const Production& production : grammar_.productions) {
      if (production.label != kNone && grammar_.vocabulary.types[production.type].kind == kind)
        place = production.place;
    }
    return report_place(model_, place.file, place.start);
  }

  const Model& model_;
  const CheckOptions& options_;
  Engine engine_;
  const Lowered& grammar_;
  TokenLogic logic_;
  std::map<std::vector<std::string_view>, std::string> shortest_;  // by the kinds of the readings
  CheckReport report_;
};

}  // namespace

CheckReport check_grammar(const Model& model, const std::string& start, const CureFinder& cure_finder,
                          const CheckOptions& options) {
  return Checkup(model, options).run(start, cure_finder);
}

}  // namespace coppice::internal::analysis
