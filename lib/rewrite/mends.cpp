// A best-first search. Each step changes one thing about a plan; the plan that has come closest goes on
// first.
#include "rewrite/mends.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kMostAttempts = 400;
constexpr std::size_t kMoreAttemptsForEachWord = 16;
constexpr std::size_t kMostHolesVaried = 6;  // at one step
constexpr std::size_t kMostMendsReviewed = 12;

class MendSearch {
 public:
  MendSearch(const Decisions& decisions, std::uint32_t site,
             const std::function<DraftTrial(const Plan&)>& attempt)
      : outline_(decisions.outline),
        replacement_(decisions.replacement),
        site_(decisions.sites[site]),
        attempt_(attempt),
        plain_(plain_plan(decisions, site_)) {}

  std::optional<Plan> run(const DraftTrial& first) {
    seen_.insert(plain_);
    enqueue(plain_, first, 0);
    while (!queue_.empty()) {
      auto entry = queue_.extract(queue_.begin());
      const Step& step = entry.mapped();
      for (const Plan& plan : variations(step)) {
        if (splits_phrase(plan) || !seen_.insert(plan).second) continue;
        if (seen_.size() > kMostAttempts + kMoreAttemptsForEachWord * replacement_.size())
          return std::nullopt;
        const DraftTrial trial = attempt_(plan);
        if (trial.verdict.is_right())
          return step.depth == 0 && step.suspects.size() <= kMostHolesVaried ? plan : reviewed(plan);
        // Many holes may each need a mend before the text parses.
        const std::uint32_t distance = enqueue(plan, trial, step.depth + 1);
        if (distance == 0 || distance >= std::get<2>(entry.key())) continue;
        queue_.insert(std::move(entry));
        break;
      }
    }
    return std::nullopt;
  }

 private:
  struct Step {
    Plan plan;
    std::uint32_t depth;
    std::vector<std::uint32_t> suspects;  // holes, the likeliest first
  };

  // A text that parses is closer than one that does not, and else one that parses through more slots. Gives
  // that distance.
  std::uint32_t enqueue(const Plan& plan, const DraftTrial& trial, std::uint32_t depth) {
    const Verdict& verdict = trial.verdict;
    Step step{plan, depth, {}};
    std::uint32_t slots_ahead = 0;
    for (auto slot = trial.draft.slots.rbegin(); slot != trial.draft.slots.rend(); ++slot) {
      const auto is_inside = [&](const Draft::Phrase& phrase) { return slot->words.holds(phrase.words); };
      if (!verdict.parses && slot->span.end >= verdict.stopped_at) ++slots_ahead;
      if (slot->index < replacement_.size() &&
          (verdict.parses ? std::ranges::any_of(verdict.missing, is_inside)
                          : slot->span.start <= verdict.stopped_at))
        step.suspects.push_back(slot->index);
    }
    if (verdict.parses) std::ranges::reverse(step.suspects);
    if (!verdict.parses) step.suspects.resize(std::min(step.suspects.size(), kMostHolesVaried));
    for (std::uint32_t word = 0; word < replacement_.size() && step.suspects.size() < kMostHolesVaried;
         ++word) {
      if (replacement_.words[word].source != kNone && std::ranges::count(step.suspects, word) == 0)
        step.suspects.push_back(word);
    }
    const std::uint32_t distance = verdict.parses ? 0 : 1 + slots_ahead;
    // A mend that changes nothing comes after all that do, even for the worse.
    const bool is_new = outcomes_.emplace(distance, verdict.faults).second;
    queue_.emplace(std::tuple(!is_new, is_new ? 0 : depth, distance, verdict.faults, seen_.size()),
                   std::move(step));
    return distance;
  }

  [[nodiscard]] WordRange capture_of(std::uint32_t hole) const {
    return site_.places[replacement_.words[hole].source].words;
  }

  // Whether the words begin with something that the enclosure can hold.
  [[nodiscard]] bool can_hold(const Enclosure& enclosure, WordRange words) const {
    const std::uint32_t first = outline_.first_phrase_in(words);
    for (std::uint32_t phrase = first; phrase != kNone; ++phrase) {
      if (enclosure.holds.contains(outline_.phrases[phrase].kind)) return true;
      if (!outline_.is_wrapper(phrase) &&
          (outline_.kinds.is_leaf(outline_.phrases[phrase].kind) || !outline_.is_bare_list(phrase)))
        break;
    }
    return false;
  }

  // A block or an empty statement stands only for statements: around a lambda's value it would lose that.
  [[nodiscard]] bool suits(const Enclosure& enclosure, const Plan& plan, std::uint32_t slot) const {
    const bool is_whole = slot == replacement_.size();
    const WordRange words =
        is_whole ? WordRange{site_.words.first, site_.words.end + (plan.takes_terminator ? 1 : 0)}
                 : capture_of(slot);
    const bool is_empty = is_whole ? site_.is_deleted : words.empty();
    if (enclosure.role == Enclosure::Role::brackets) return !is_empty;
    return (is_empty || enclosure.role == Enclosure::Role::block) &&
           (words.empty() || can_hold(enclosure, words));
  }

  [[nodiscard]] std::vector<Plan> variations(const Step& step) const {
    std::vector<Plan> plans;
    const Plan& plan = step.plan;
    const std::uint32_t whole = replacement_.size();
    std::vector<std::uint32_t> slots(
        step.suspects.begin(), step.suspects.begin() + static_cast<std::ptrdiff_t>(
                                                           std::min(step.suspects.size(), kMostHolesVaried)));
    if (site_.is_deleted) slots.clear();
    slots.push_back(whole);
    const auto vary = [&](auto change) { change(plans.emplace_back(plan)); };
    const auto is_empty = [&](std::uint32_t slot) {
      return slot == whole ? site_.is_deleted : capture_of(slot).empty();
    };
    const auto enclose = [&](Enclosure::Role role) {
      for (const std::uint32_t slot : slots) {
        for (std::uint8_t i = 0; i < std::min<std::size_t>(replacement_.enclosures.size(), Mend::kBare);
             ++i) {
          if (replacement_.enclosures[i].role == role && suits(replacement_.enclosures[i], plan, slot))
            vary([&](Plan& it) { it.mends[slot].enclosure = i; });
        }
      }
    };

    if (step.suspects.size() > kMostHolesVaried && !replacement_.enclosures.empty()) {
      vary([&](Plan& it) {
        for (const std::uint32_t hole : step.suspects) it.mends[hole].enclosure = 0;
      });
    }
    if (replacement_.has_comment || !site_.remarks.empty()) vary([](Plan& it) { it.defers_comments = true; });
    if (site_.has_terminator) {
      vary([](Plan& it) {
        it.takes_terminator = !it.takes_terminator;
        it.whole().semicolon = Mend::Semicolon::none;
      });
    }
    if (!site_.is_deleted) vary([](Plan& it) { it.keeps_layout = false; });
    for (const std::uint32_t slot : slots) {
      if (slot != whole && !is_empty(slot) && !replacement_.lists_around(slot).empty())
        vary([&](Plan& it) { it.mends[slot].drops = Mend::Drops::moved; });
    }
    enclose(Enclosure::Role::brackets);
    if (!replacement_.is_one_statement) vary([](Plan& it) { it.is_run = true; });
    for (const std::uint32_t slot : slots) {
      using enum Mend::Drops;
      for (const Mend::Drops drops : {before, after, none, moved}) {
        if (is_empty(slot)) vary([&](Plan& it) { it.mends[slot].drops = drops; });
      }
    }
    for (const Mend::Lines lines : {Mend::Lines::own, Mend::Lines::indented}) {
      for (const std::uint32_t slot : slots) {
        if (!is_empty(slot)) vary([&](Plan& it) { it.mends[slot].lines = lines; });
      }
    }
    const auto add_semicolons = [&](std::uint32_t slot) {
      using enum Mend::Semicolon;
      for (const Mend::Semicolon semicolon : {none, after, before}) {
        if ((outline_.kinds.semicolon() != kNone || site_.terminator != ";") &&
            (semicolon == none || slot == whole || !is_empty(slot)))
          vary([&](Plan& it) { it.mends[slot].semicolon = semicolon; });
      }
    };
    if (site_.is_deleted && is_in_plain_list()) vary([](Plan& it) { it.collapses_list = true; });
    const bool is_separated =
        outline_.kinds.separates(outline_.kinds.semicolon(), outline_.phrases[site_.parent].kind);
    if (!site_.is_deleted || is_separated)
      std::ranges::for_each(slots.rbegin(), slots.rend(), add_semicolons);
    enclose(Enclosure::Role::block);
    enclose(Enclosure::Role::empty_statement);
    if (site_.is_deleted &&
        outline_.kind_of(site_.words.end - (plan.takes_terminator ? 0 : 1)) == outline_.kinds.semicolon())
      add_semicolons(whole);
    for (const std::uint32_t slot : slots) {
      using enum Mend::Blanks;
      const auto [touches_before, touches_after] = touching_sides(slot);
      if (touches_before)
        vary([&](Plan& it) { it.mends[slot].blanks = it.mends[slot].blanks == after ? both : before; });
      if (touches_after)
        vary([&](Plan& it) { it.mends[slot].blanks = it.mends[slot].blanks == before ? both : after; });
      if (outline_.kinds.grammar().first_layout == 0) vary([&](Plan& it) { it.mends[slot].blanks = none; });
    }
    return plans;
  }

  // A `;` after a hole must not make several items of what was written as one.
  [[nodiscard]] bool splits_phrase(const Plan& plan) const {
    return plan.is_run && replacement_.is_one_phrase &&
           std::any_of(plan.mends.begin(), plan.mends.end() - 1,
                       [](const Mend& mend) { return mend.semicolon != Mend::Semicolon::none; });
  }

  // Its parent is nothing but items of one field, with their separators.
  [[nodiscard]] bool is_in_plain_list() const {
    const Outline::Phrase& parent = outline_.phrases[site_.parent];
    if (site_.phrase == kNone || parent.has_mark) return false;
    const std::uint32_t last = outline_.first_phrase_in(
        {site_.words.end + (outline_.kinds.is_separator(outline_.kind_of(site_.words.end)) ? 1 : 0),
         parent.words.end});
    const std::uint32_t other = site_.phrase == site_.parent + 1 ? last : site_.parent + 1;
    return other != kNone && outline_.phrases[other].field == outline_.phrases[site_.phrase].field;
  }

  [[nodiscard]] std::pair<bool, bool> touching_sides(std::uint32_t slot) const {
    const bool is_whole = slot == replacement_.size();
    const auto is_closed = [&](std::uint32_t word) {
      const TextSpan gap = is_whole ? outline_.gap_before(word) : replacement_.gap_before(word);
      return gap.start == gap.end;
    };
    return {is_closed(is_whole ? site_.words.first : slot), is_closed(is_whole ? site_.words.end : slot + 1)};
  }

  // Takes back each mend that the others have made needless.
  Plan reviewed(Plan plan) const {
    const auto try_without = [&](auto undo) {
      Plan fewer = plan;
      undo(fewer);
      if (fewer != plan && attempt_(fewer).verdict.is_right()) plan = std::move(fewer);
    };
    try_without([&](Plan& it) { it.defers_comments = plain_.defers_comments; });
    try_without([&](Plan& it) { it.keeps_layout = plain_.keeps_layout; });
    std::size_t count = 0;
    for (std::size_t slot = 0; slot < plan.mends.size() && count < kMostMendsReviewed; ++slot) {
      const Mend& plain = plain_.mends[slot];
      if (plan.mends[slot] == plain) continue;
      ++count;
      try_without([&](Plan& it) { it.mends[slot].enclosure = plain.enclosure; });
      try_without([&](Plan& it) { it.mends[slot].blanks = plain.blanks; });
      try_without([&](Plan& it) { it.mends[slot].lines = plain.lines; });
      try_without([&](Plan& it) { it.mends[slot].drops = plain.drops; });
      try_without([&](Plan& it) { it.mends[slot].semicolon = Mend::Semicolon::none; });
    }
    return plan;
  }

  const Outline& outline_;
  const Replacement& replacement_;
  const Site& site_;
  const std::function<DraftTrial(const Plan&)>& attempt_;
  Plan plain_;
  std::set<Plan> seen_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> outcomes_;
  std::map<std::tuple<bool, std::uint32_t, std::uint32_t, std::uint32_t, std::size_t>, Step> queue_;
};

}  // namespace

Plan plain_plan(const Decisions& decisions, const Site& site) {
  const Replacement& replacement = decisions.replacement;
  const std::uint32_t semicolon = decisions.outline.kinds.semicolon();
  const bool ends_statement =
      site.is_deleted || replacement.wants_semicolon || replacement.words.back().literal == semicolon;
  Plan plan{.mends = std::vector<Mend>(replacement.size() + 1),
            .is_run = !replacement.is_one_phrase || site.phrase == kNone,
            .takes_terminator = site.has_terminator && ends_statement};
  const bool lacks_line_end = site.terminator != ";" && !site.has_terminator;
  if ((replacement.wants_semicolon || lacks_line_end) && !site.is_deleted &&
      (plan.takes_terminator || decisions.outline.kind_of(site.words.end) != semicolon))
    plan.whole().semicolon = Mend::Semicolon::after;
  return plan;
}

std::optional<Plan> find_mends(const Decisions& decisions, std::uint32_t site, const DraftTrial& first,
                               const std::function<DraftTrial(const Plan&)>& attempt) {
  return MendSearch(decisions, site, attempt).run(first);
}

}  // namespace coppice::internal
