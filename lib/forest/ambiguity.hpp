// Finds the place in an ambiguous forest that is best shown to a user.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "forest/sharing.hpp"

namespace coppice::internal {

struct AmbiguousPhrase {
  TextSpan span{};
  std::size_t readings = 0;
  // What the readings are, each kind once. A reading that is no single node counts as the node around it.
  std::vector<std::string_view> kinds{};
  // The lowest nodes around it, innermost first.
  std::vector<std::pair<std::uint16_t, TextSpan>> holders{};
};

// The first of the shortest. The tree must be ambiguous.
AmbiguousPhrase smallest_ambiguity(const FlatTree& tree, const Vocabulary& vocabulary);

}  // namespace coppice::internal
