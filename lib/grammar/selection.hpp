// Which productions a selection of modules and alternatives leaves out.
#pragma once

#include <string>
#include <vector>

#include "grammar/lowered.hpp"

namespace coppice::internal {

// `without` has names such as `Stmt.goto` or `Stmt`. If `modules` has any, the alternatives of all modules
// that none of those imports are left out too. Throws GrammarError for a name that the grammar lacks.
BitSet left_out_productions(const Lowered& grammar, const std::vector<std::string>& without,
                            const std::vector<std::string>& modules);

// The same grammar as if those productions had not been written, but for its keywords and declarations.
Lowered without_productions(Lowered grammar, const BitSet& left_out);

}  // namespace coppice::internal
