#include "rewrite/draft_trial.hpp"

#include "rewrite/copier.hpp"
#include "rewrite/filler.hpp"

namespace coppice::internal {
namespace {

// Copying and filling take turns, as deep as matches lie in captures.
Draft write_draft(const Decisions& decisions, Budget& budget, std::span<const WordRange> cuts,
                  std::uint32_t focus) {
  Draft draft;
  DraftWriter writer(draft, decisions.line_end);
  std::vector<Copier> copiers;
  std::vector<std::pair<std::uint32_t, Filler>> fillers;
  copiers.emplace_back(decisions, draft, writer, cuts, WordRange{0, decisions.outline.size()},
                       Copier::Role::context, 0);
  while (!copiers.empty()) {
    budget.spend(1);
    // Its tree and that tree's outline come next.
    budget.check_memory(3 *
                        (draft.text.size() + draft.words.size() * sizeof(Draft::Word) +
                         draft.phrases.size() * sizeof(Draft::Phrase)) /
                        2);
    if (copiers.size() > fillers.size()) {
      if (const std::optional<std::uint32_t> site = copiers.back().write_on()) {
        fillers.emplace_back(
            *site, Filler(decisions, draft, writer, *site, copiers.back().whole_mend(), *site == focus));
      } else {
        copiers.pop_back();
      }
    } else if (const std::optional<Filler::Capture> capture = fillers.back().second.write_on()) {
      copiers.emplace_back(decisions, draft, writer, cuts, capture->words,
                           capture->is_run ? Copier::Role::run : Copier::Role::phrase,
                           fillers.back().first + 1);
    } else {
      fillers.pop_back();
    }
  }
  writer.finish();
  if (decisions.outline.ends_in_gap) writer.note_gap();
  return draft;
}

}  // namespace

DraftTrial try_draft(const Decisions& decisions, const ParseDraft& parse, Budget& budget,
                     std::span<const WordRange> cuts, std::uint32_t focus) {
  DraftTrial trial{write_draft(decisions, budget, cuts, focus), {}};
  const Draft& draft = trial.draft;
  budget.spend(draft.words.size() / 2);
  const ParseOutcome outcome = parse(draft.text, draft.has_mistakes);
  if (outcome.tree.nodes.empty()) {
    trial.verdict.stopped_at = outcome.stopped_at;
  } else {
    trial.verdict = compare(draft, Outline(outcome.tree, draft.text, decisions.outline.kinds));
  }
  return trial;
}

}  // namespace coppice::internal
