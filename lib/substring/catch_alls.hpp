// Finds the parts of a grammar that take nearly any text, such as the inside of a template string or the
// arguments of an attribute.
//
// Every text is a substring of such a part. So a substring parser that is to find mistakes may suppose that
// it starts inside one only where there is reason to.
#pragma once

#include "grammar/lowered.hpp"

namespace coppice::internal {

// The productions that hold such text directly or through hidden rules.
BitSet catch_all_productions(const Lowered& grammar);

}  // namespace coppice::internal
