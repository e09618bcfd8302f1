// Where the tree of an edited text differs from the old one.
#pragma once

#include <vector>

#include "forest/chunks.hpp"
#include "forest/sharing.hpp"
#include "text/edit_map.hpp"

namespace coppice::internal {

// In the new text, in order and apart. Both trees must have one vocabulary. An ambiguity counts as one leaf.
std::vector<TextSpan> changed_spans(const FlatTree& old_tree, const FlatTree& new_tree,
                                    const Vocabulary& vocabulary, const EditMap& edits);

// Some chunks of an old tree, and those that a reparse has made in their place.
struct Replaced {
  ChunkRange before;
  ChunkRange after;
};

// The same from these chunks alone, since all others are shared.
std::vector<TextSpan> changed_spans(const Chunks& old_tree, const Chunks& new_tree,
                                    const std::vector<Replaced>& replaced, const Vocabulary& vocabulary,
                                    const EditMap& edits);

}  // namespace coppice::internal
