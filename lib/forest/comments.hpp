// The comments between the leaves of a tree.
#pragma once

#include <string_view>
#include <vector>

#include "automata/comment_finder.hpp"
#include "forest/flat_tree.hpp"

namespace coppice::internal {

// As leaves, in text order, for the first derivation. The finder must have this text.
std::vector<FlatNode> find_comments(const Lowered& grammar, const FlatTree& tree, std::string_view text,
                                    CommentFinder& finder);

}  // namespace coppice::internal
