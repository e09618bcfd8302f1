#include "rewrite/planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "rewrite/excerpt.hpp"
#include "rewrite/mends.hpp"
#include "rewrite/situation.hpp"
#include "search/characters.hpp"
#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

// The words around the match, as far as they share its lines.
std::string_view line_of(const Draft& draft) {
  constexpr std::uint32_t kMostBytesAround = 20;
  const TextSpan span = draft.slots.empty() ? TextSpan() : draft.slots.back().span;
  const std::string_view text = draft.text;
  const auto is_near = [&](std::uint32_t from, std::uint32_t to) {
    return to - from <= kMostBytesAround && !has_line_break(text.substr(from, to - from));
  };
  TextSpan shown = span;
  for (const Draft::Word& word : draft.words) {
    if (word.span.start < shown.start && is_near(word.span.start, span.start)) shown.start = word.span.start;
    if (word.span.end > shown.end && is_near(span.end, word.span.end)) shown.end = word.span.end;
  }
  return text.substr(shown.start, shown.end - shown.start);
}

std::string describe_obstacle(const Outline& outline, const Site& site, const DraftTrial& trial) {
  if (site.is_deleted && !trial.verdict.parses)
    return "the " + outline.kinds.name(outline.phrases[site.parent].kind) +
           " around it would not parse without it";
  const std::string line = backquoted(line_of(trial.draft));
  if (!trial.verdict.parses && !trial.verdict.has_other_words) return line + " would not parse";
  const Draft::Phrase* smallest = nullptr;
  for (const Draft::Phrase& phrase : trial.verdict.missing) {
    if (phrase.origin != kNone && (smallest == nullptr || phrase.words.size() < smallest->words.size()))
      smallest = &phrase;
  }
  if (smallest == nullptr) return "in " + line + " the replacement would not be read as it is written";
  const Outline::Phrase& old = outline.phrases[smallest->origin];
  return fmt::format("{} would change the meaning of the {} {}", line, outline.kinds.name(old.kind),
                     backquoted(outline.text_of(outline.span_of(old.words))));
}

class Planner {
 public:
  Planner(Decisions& decisions, std::vector<std::string> obstacles, const ParseDraft& parse, Budget& budget)
      : decisions_(decisions), obstacles_(std::move(obstacles)), parse_(parse), budget_(budget) {
    for (std::uint32_t site = 0; site < obstacles_.size(); ++site) {
      if (obstacles_[site].empty()) order_.push_back(site);
    }
    // A match needs to know what the matches inside it have become.
    std::ranges::sort(order_, {},
                      [&](std::uint32_t site) { return std::pair(decisions.sites[site].words.end, ~site); });
    chosen_.resize(order_.size());
    precedents_.resize(order_.size());
  }

  Settlement run() {
    for (std::size_t i = 0; i < order_.size(); ++i)
      chosen_[i] = plain_plan(decisions_, decisions_.sites[order_[i]]);
    DraftTrial trial = try_first(order_.size());
    if (!trial.verdict.is_right()) {
      choose_from(0, nullptr);
      for (std::size_t sure = 0;
           !(trial = try_first(order_.size())).verdict.is_right() && sure < order_.size();) {
        sure = first_wrong(sure) + 1;
        apply_first(sure - 1);
        precedents_[sure - 1]->is_reliable = false;
        choose(sure - 1, false);
        choose_from(sure, precedents_[sure - 1]);
      }
    }
    return {std::move(trial.draft), std::move(obstacles_)};
  }

 private:
  // What became of the last match in some situation.
  struct Precedent {
    std::optional<Plan> plan;
    bool is_known = false;
    bool is_reliable = true;
  };

  void apply_first(std::size_t count) {
    for (; applied_ > count; --applied_) decisions_.set(order_[applied_ - 1], std::nullopt);
    for (; applied_ < count; ++applied_) decisions_.set(order_[applied_], chosen_[applied_]);
  }

  DraftTrial try_first(std::size_t count) {
    apply_first(count);
    return try_draft(decisions_, parse_, budget_);
  }

  // The text is right with the first `sure` matches replaced, and wrong with all.
  std::size_t first_wrong(std::size_t sure) {
    for (std::size_t wrong = order_.size(); wrong > sure + 1;) {
      const std::size_t middle = sure + (wrong - sure) / 2;
      (try_first(middle).verdict.is_right() ? sure : wrong) = middle;
    }
    return sure;
  }

  // For all matches from `first` on, or only those that have followed a precedent which is now in doubt.
  void choose_from(std::size_t first, const Precedent* doubted) {
    for (std::size_t i = first; i < order_.size(); ++i) {
      if (doubted != nullptr && precedents_[i] != doubted) continue;
      apply_first(i);
      Precedent& precedent = *(precedents_[i] = &known_[situation_of(decisions_, order_[i])]);
      if (precedent.plan && precedent.is_reliable) {
        chosen_[i] = precedent.plan;
      } else {
        choose(i, true);
      }
    }
  }

  // The matches before this one are applied, and it is not.
  void choose(std::size_t i, bool is_guess) {
    const std::uint32_t site = order_[i];
    Precedent& precedent = *precedents_[i];
    std::vector<WordRange> cuts;
    if (is_guess) cuts = cuts_around(decisions_, decisions_.sites[site].words);
    const auto attempt = [&](const Plan& plan) {
      decisions_.set(site, plan);
      DraftTrial trial = try_draft(decisions_, parse_, budget_, cuts, site);
      decisions_.set(site, std::nullopt);
      return trial;
    };
    std::optional<Plan> plan = plain_plan(decisions_, decisions_.sites[site]);
    DraftTrial first = attempt(*plan);
    const bool is_hopeless = is_guess && precedent.is_known && precedent.is_reliable;
    if (!first.verdict.is_right() && !is_hopeless && !cuts.empty() &&
        !try_draft(decisions_, parse_, budget_, cuts).verdict.is_right()) {
      cuts.clear();
      first = attempt(*plan);
    }
    if (!first.verdict.is_right())
      plan = is_hopeless ? std::nullopt : find_mends(decisions_, site, first, attempt);
    obstacles_[site] = plan ? "" : describe_obstacle(decisions_.outline, decisions_.sites[site], first);
    chosen_[i] = precedent.plan = plan;
    precedent.is_known = true;
  }

  Decisions& decisions_;
  std::vector<std::string> obstacles_;
  const ParseDraft& parse_;
  Budget& budget_;
  std::vector<std::uint32_t> order_;  // of sites; the next two are by place in it
  std::vector<std::optional<Plan>> chosen_;
  std::vector<Precedent*> precedents_;
  std::size_t applied_ = 0;
  std::map<Situation, Precedent> known_;
};

}  // namespace

Settlement settle(Decisions& decisions, std::vector<std::string> obstacles, const ParseDraft& parse,
                  Budget& budget) {
  return Planner(decisions, std::move(obstacles), parse, budget).run();
}

}  // namespace coppice::internal
