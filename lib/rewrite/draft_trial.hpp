// Writes the text as the decisions stand, parses it, and compares the trees.
#pragma once

#include <functional>
#include <span>

#include "rewrite/comparison.hpp"
#include "rewrite/decisions.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

// Gives no tree after a syntax error, unless it is to `recover`. Throws LimitReached.
using ParseDraft = std::function<ParseOutcome(std::string_view text, bool recover)>;

struct DraftTrial {
  Draft draft;
  Verdict verdict;
};

// The draft leaves out the `cuts`, and has the slots of the site `focus`. Throws LimitReached.
DraftTrial try_draft(const Decisions& decisions, const ParseDraft& parse, Budget& budget,
                     std::span<const WordRange> cuts = {}, std::uint32_t focus = kNone);

}  // namespace coppice::internal
