// What depends on what, among rules, sets or labels. Nothing here recurses, and all is linear.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "notation/pattern.hpp"

namespace coppice::internal::checks {

class Dependencies {
 public:
  struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    Place place;
    bool strict = false;  // it may not lie on a cycle
  };

  struct Cycle {
    Edge edge;                        // the strict edge that closes it
    std::vector<std::uint32_t> path;  // a shortest one from `edge.to` to `edge.from`, with both
  };

  explicit Dependencies(std::size_t nodes) : edges_(nodes) {}

  void add(Edge edge) { edges_[edge.from].push_back(edge); }
  [[nodiscard]] const std::vector<Edge>& edges_from(std::uint32_t node) const { return edges_[node]; }

  // The groups of nodes that all reach each other. Each comes after those that it depends on.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> components() const;
  // One for each component that holds a strict edge, closed by the one that was written last.
  [[nodiscard]] std::vector<Cycle> forbidden_cycles() const;
  // By node: whether it is a root or can be reached from one.
  [[nodiscard]] std::vector<bool> reachable(std::vector<std::uint32_t> roots) const;

 private:
  std::vector<std::vector<Edge>> edges_;
};

// The names of some nodes with a separator between them, leaving out the middle if they are many.
std::string join_names(const std::vector<std::uint32_t>& nodes, const std::string& separator,
                       const std::function<std::string(std::uint32_t)>& name_of);

// ", through `B` and `C`" for the other nodes of a cycle, or nothing if it has none.
std::string through(const Dependencies::Cycle& cycle,
                    const std::function<std::string(std::uint32_t)>& name_of);

}  // namespace coppice::internal::checks
