// Counts derivations without listing them.
#pragma once

#include <string>

#include "forest/flat_tree.hpp"

namespace coppice::internal {

// In decimal, "0" for an empty tree, or "infinite".
std::string count_derivations(const FlatTree& tree);

}  // namespace coppice::internal
