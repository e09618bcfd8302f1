// Decides for each match how it is written, or that it is left alone.
//
// All matches are first tried as written, which takes one parse. If that is wrong, each is mended in an
// excerpt, once for each situation, and the whole is parsed again. Should that still be wrong, bisection
// finds the first match to blame, which is then mended in the whole text. So only a text that has been parsed
// whole comes out.
#pragma once

#include <string>
#include <vector>

#include "rewrite/draft_trial.hpp"

namespace coppice::internal {

struct Settlement {
  Draft draft;
  std::vector<std::string> obstacles;  // by site: why it is left alone
};

// Sites that already have an obstacle are not tried. Throws LimitReached.
Settlement settle(Decisions& decisions, std::vector<std::string> obstacles, const ParseDraft& parse,
                  Budget& budget);

}  // namespace coppice::internal
