// `check`: the lints, the conflicts, and the search for ambiguous inputs.
#pragma once

#include "analysis/cure_finder.hpp"
#include "coppice/check.hpp"

namespace coppice::internal::analysis {

// `start` is that of the model, or empty for the grammar's own.
CheckReport check_grammar(const Model& model, const std::string& start, const CureFinder& cure_finder,
                          const CheckOptions& options);

}  // namespace coppice::internal::analysis
