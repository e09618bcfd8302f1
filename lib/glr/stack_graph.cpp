#include "glr/stack_graph.hpp"

namespace coppice::internal {

std::uint32_t StackGraph::restart() {
  vertices_.clear();
  links_.clear();
  forest_.clear();
  // Empty phrases at this position may gain readings, so they are made again.
  PodVector<StackEntry>& stack = work_.stack;
  while (stack.size() > 1 && stack[stack.size() - 2].position == stack.back().position) stack.pop_back();
  work_.tree.nodes.resize(stack.back().nodes);
  const std::uint32_t top = add_vertex(stack.back().row, stack.back().position);
  vertices_[top].entry = size32(stack) - 1;
  take_in(top);
  return top;
}

void StackGraph::take_in(std::uint32_t vertex) {
  const std::uint32_t index = vertices_[vertex].entry;
  if (index == 0) return;
  const StackEntry& entry = work_.stack[index];
  const StackEntry& under = work_.stack[index - 1];
  const std::uint32_t below =
      append(vertices_, Vertex{under.row, under.position, kNone, kNone, index - 1, Vertex::Shape::line});
  // Only the top entry's last leaf is known, and only it can end a new phrase.
  add_link(vertex, below,
           append(forest_.nodes, ForestNode{ForestNode::Kind::stored, false, under.position, entry.position,
                                            work_.leaf_end, entry.traits, under.nodes, entry.nodes}));
}

bool StackGraph::is_line(std::uint32_t vertex) {
  path_.clear();
  while (vertices_[vertex].shape == Vertex::Shape::unknown) {
    const std::uint32_t link = vertices_[vertex].first_link;
    if (link == kNone || links_[link].next != kNone) {
      vertices_[vertex].shape = link == kNone ? Vertex::Shape::line : Vertex::Shape::branching;
    } else {
      path_.push_back(std::exchange(vertex, links_[link].below));
    }
  }
  for (const std::uint32_t above : path_) vertices_[above].shape = vertices_[vertex].shape;
  return vertices_[vertex].shape == Vertex::Shape::line;
}

void StackGraph::collapse(std::uint32_t vertex, std::uint32_t row, std::uint32_t leaf) {
  const std::uint32_t top = add_vertex(row, forest_.nodes[leaf].end);
  add_link(top, vertex, leaf);
  path_.clear();
  for (vertex = top; vertices_[vertex].entry == kNone; vertex = links_[vertices_[vertex].first_link].below) {
    path_.push_back(vertex);
  }
  work_.stack.resize(vertices_[vertex].entry + 1);
  work_.stack.back().row = vertices_[vertex].row;
  for (std::size_t i = path_.size(); i-- > 0;) {
    const Vertex& next = vertices_[path_[i]];
    const std::uint32_t node = links_[next.first_link].node;
    flattener_.write(node, work_.stack.back().nodes);
    work_.stack.push_back({next.row, next.position, forest_.nodes[node].traits, size32(work_.tree.nodes)});
  }
  work_.leaf_end = forest_.nodes[leaf].text_end;
}

void StackGraph::finish_tree(std::uint32_t root) {
  flattener_.write(root, work_.stack[0].nodes);
  work_.add_root(forest_.nodes[root].text_end);
}

}  // namespace coppice::internal
