// The graph of all live stacks. It stands on the plain stack, whose entries it takes in only when a
// reduction reaches them.
#pragma once

#include <cstdint>
#include <vector>

#include "forest/flattener.hpp"
#include "forest/forest.hpp"
#include "glr/workspace.hpp"

namespace coppice::internal {

class StackGraph {
 public:
  struct Vertex {
    enum class Shape : std::uint8_t { unknown, line, branching };  // of all that is below it
    std::uint32_t row = 0;
    std::uint32_t position = 0;
    std::uint32_t first_link = kNone;
    std::uint32_t first_waiter = kNone;  // the parser's
    std::uint32_t entry = kNone;         // its place on the plain stack
    Shape shape = Shape::unknown;
  };
  struct Link {
    std::uint32_t below = 0;
    std::uint32_t node = 0;  // in the forest
    std::uint32_t next = kNone;
  };

  StackGraph(Workspace& work, Forest& forest)
      : work_(work),
        forest_(forest),
        flattener_(work.grammar, work.filter.pool(), forest, work.tree, work.budget,
                   work.fast_paths.flat_nodes) {}

  // Leaves one vertex, for the top of the plain stack.
  std::uint32_t restart();
  Vertex& operator[](std::uint32_t vertex) { return vertices_[vertex]; }
  [[nodiscard]] Link link(std::uint32_t id) const { return links_[id]; }
  [[nodiscard]] std::uint32_t size() const { return size32(vertices_); }
  [[nodiscard]] std::size_t bytes() const { return vertices_.bytes() + links_.bytes(); }

  std::uint32_t add_vertex(std::uint32_t row, std::uint32_t position) {
    return append(vertices_, Vertex{row, position});
  }
  std::uint32_t add_link(std::uint32_t vertex, std::uint32_t below, std::uint32_t node) {
    return vertices_[vertex].first_link = append(links_, Link{below, node, vertices_[vertex].first_link});
  }
  std::uint32_t first_link(std::uint32_t vertex) {
    if (vertices_[vertex].first_link == kNone) take_in(vertex);
    return vertices_[vertex].first_link;
  }

  // Whether one stack leads down from a vertex that will get no more links.
  bool is_line(std::uint32_t vertex);
  // Makes that stack, with the row and leaf on top of it, the plain stack.
  void collapse(std::uint32_t vertex, std::uint32_t row, std::uint32_t leaf);
  void finish_tree(std::uint32_t root);

 private:
  void take_in(std::uint32_t vertex);

  Workspace& work_;
  Forest& forest_;
  Flattener flattener_;
  PodVector<Vertex> vertices_;
  PodVector<Link> links_;
  std::vector<std::uint32_t> path_;
};

}  // namespace coppice::internal
