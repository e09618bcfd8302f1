// The ways to write one match, in the order in which a person would try them.
#pragma once

#include <optional>
#include <vector>

#include "rewrite/draft_trial.hpp"

namespace coppice::internal {

// The replacement as it is written.
Plan plain_plan(const Decisions& decisions, const Site& site);

// `attempt` tries a plan. Gives one that is right with as few mends as it can find, after a bounded number of
// attempts. `first` is the trial of the plain plan, which has failed.
std::optional<Plan> find_mends(const Decisions& decisions, std::uint32_t site, const DraftTrial& first,
                               const std::function<DraftTrial(const Plan&)>& attempt);

}  // namespace coppice::internal
