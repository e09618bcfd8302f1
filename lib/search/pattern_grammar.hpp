// A grammar made to parse patterns: a hole may stand for any rule or named token, and a text may be a phrase
// of any rule.
#pragma once

#include <string>

#include "grammar/lowered.hpp"

namespace coppice::internal {

// Node types keep their numbers. With `rule`, a text must be a phrase of that one.
Lowered pattern_grammar(Lowered grammar, const std::string& rule);

}  // namespace coppice::internal
