// Where the tree of an edited text differs from the old one.
#pragma once

#include <vector>

#include "forest/sharing.hpp"
#include "text/edit_map.hpp"

namespace coppice::internal {

// In the new text, in order and apart. Both trees must have one vocabulary. An ambiguity counts as one leaf.
std::vector<TextSpan> changed_spans(const FlatTree& old_tree, const FlatTree& new_tree, const EditMap& edits);

}  // namespace coppice::internal
