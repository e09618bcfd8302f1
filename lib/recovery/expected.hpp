// What could have come at a place, in few words.
#pragma once

#include <string>
#include <vector>

#include "grammar/lowered.hpp"
#include "tables/state.hpp"

namespace coppice::internal {

// Such as "an expression, `)` or `,`". A rule stands for all the tokens that can begin it. Empty if nothing
// can come.
std::string describe_expected(const Lowered& grammar, const std::vector<const State*>& states);

}  // namespace coppice::internal
