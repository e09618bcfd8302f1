// Warnings about declarations that are missing or that do nothing.
#pragma once

#include <vector>

#include "analysis/spellings.hpp"
#include "analysis/token_logic.hpp"
#include "grammar/model.hpp"

namespace coppice::internal::analysis {

void warn_of_split_tokens(const Model& model, const Lowered& grammar, TokenLogic& logic,
                          const Spellings& spellings, std::vector<Diagnostic>& warnings);
void warn_of_idle_priorities(const Model& model, std::vector<Diagnostic>& warnings);

}  // namespace coppice::internal::analysis
