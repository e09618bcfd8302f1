// Grammars made to parse patterns: a hole may stand for any rule or named token.
#pragma once

#include <string>

#include "grammar/lowered.hpp"

namespace coppice::internal {

// Node types keep their numbers, and these follow them.
enum AddedType : std::uint32_t {
  kHoleLeaf,
  kContentsLeaf,  // a hole for all that an alternative has between two brackets
  kGuestNode,     // around a whole text that was read under another layout than the grammar's first
  kListNode,      // around a whole text that was read as a list, under the first layout
};

// A text is a phrase of `rule`, or if that is empty, of any rule or list. Throws std::invalid_argument.
Lowered phrase_grammar(const Lowered& grammar, const std::string& rule);

// For texts that the first refuses. One may also be a part of an alternative that begins with a keyword, such
// as `else $S`, and a hole may be all between two brackets, as in `catch ($$$P)`.
Lowered clause_grammar(const Lowered& grammar);

}  // namespace coppice::internal
