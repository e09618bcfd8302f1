#include "recovery/tree_surgeon.hpp"

#include <algorithm>

#include "forest/children.hpp"

namespace coppice::internal {

bool TreeSurgeon::apply(const std::vector<Move>& moves) {
  for (const Move& move : moves) {
    const FlatNode leaf{static_cast<std::uint16_t>(move.what), 0, move.start, move.end, 0};
    switch (move.kind) {
      case Move::Kind::pass_guard:
        work_.stack.back().row = move.entry.row;
        break;
      case Move::Kind::reduce:
        reduce(move);
        break;
      case Move::Kind::shift:
        work_.tree.nodes.push_back(leaf);
        work_.leaf_end = move.end;
        push(move.entry);
        break;
      case Move::Kind::supply:
        supply(move);
        break;
      case Move::Kind::skip:  // it joins the entry on top
        work_.tree.nodes.push_back(leaf);
        first_error_ = std::min(first_error_, move.start);
        work_.leaf_end = move.end;
        work_.stack.back().position = move.entry.position;
        work_.stack.back().nodes = size32(work_.tree.nodes);
        break;
      case Move::Kind::accept:
        work_.add_root(work_.leaf_end);
        return true;
    }
  }
  return false;
}

void TreeSurgeon::reduce(const Move& move) {
  const Reducers::Reducer& reducer = work_.reducers[move.what];
  const StackEntry* const below = &work_.stack.back() - reducer.length;
  work_.reducers.give_fields(reducer, below, work_.tree);
  Reducers::give_quick_fields_with_care(reducer, &work_.stack.back(), work_.tree);
  if (reducer.type != kNoNode) {
    work_.tree.nodes.push_back(
        {reducer.type, 0, below->position, work_.leaf_end, size32(work_.tree.nodes) - below->nodes});
  }
  const std::uint32_t position = work_.stack.back().position;
  work_.stack.resize(work_.stack.size() - reducer.length);
  push({move.entry.row, position, move.entry.traits, 0});
}

// The supplied leaf's layout takes the place of that after the last real one.
void TreeSurgeon::supply(const Move& move) {
  PodVector<StackEntry>& stack = work_.stack;
  if (stack.back().position != move.entry.position) {
    for (std::size_t i = stack.size(); i-- > 0 && stack[i].position >= work_.leaf_end;)
      stack[i].position = move.entry.position;
  }
  if (move.what != kNoNode)
    work_.tree.nodes.push_back({static_cast<std::uint16_t>(move.what), 0, work_.leaf_end, work_.leaf_end, 0});
  push(move.entry);
}

void TreeSurgeon::push(StackEntry entry) {
  entry.nodes = size32(work_.tree.nodes);
  work_.stack.push_back(entry);
}

void TreeSurgeon::finish(Checkpoints& checkpoints) {
  work_.tree.nodes.back().start = std::min(work_.tree.nodes.back().start, first_error_);
  move_errors_into_top_node(checkpoints);
}

// Skipped text at either end would otherwise stand beside the start rule's node, under a second root.
void TreeSurgeon::move_errors_into_top_node(Checkpoints& checkpoints) {
  PodVector<FlatNode>& nodes = work_.tree.nodes;
  const std::uint32_t root = root_index(work_.tree);
  std::vector<std::uint32_t> others;
  for_each_sibling(work_.tree, siblings_under(work_.tree, root), [&](std::uint32_t child) {
    if (nodes[child].type != kErrorType) others.push_back(child);
  });
  if (others.size() != 1 || nodes[others[0]].type < kRootType ||
      is_leaf(work_.grammar.vocabulary, nodes[others[0]].type))
    return;
  checkpoints.forget_after(others[0]);
  std::rotate(&nodes[others[0]], &nodes[others[0] + 1], &nodes[root]);
  nodes[root - 1] = {nodes[root - 1].type, nodes[root - 1].field, nodes[root].start, nodes[root].end,
                     root - 1};
}

void TreeSurgeon::skip_everything() {
  const std::uint32_t end = size32(work_.text);
  work_.tree = {};
  if (first_position_ < end) work_.tree.nodes.push_back({kErrorType, 0, first_position_, end, 0});
  work_.tree.nodes.push_back({kRootType, 0, first_position_, end, size32(work_.tree.nodes)});
}

}  // namespace coppice::internal
