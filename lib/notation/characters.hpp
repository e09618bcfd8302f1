// What stands between the quotes of a literal, or the brackets of a set.
#pragma once

#include "notation/findings.hpp"
#include "notation/lexer.hpp"
#include "notation/pattern.hpp"

namespace coppice::internal {

// These note any mistake and still give a pattern, so that reading goes on.
Pattern literal_pattern(const Lexeme& literal, Findings& findings);
Pattern set_pattern(const Lexeme& set, Findings& findings);

}  // namespace coppice::internal
