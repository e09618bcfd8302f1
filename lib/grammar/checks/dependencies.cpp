#include "grammar/checks/dependencies.hpp"

#include <algorithm>
#include <utility>

#include "support/index.hpp"
#include "text/quote.hpp"

namespace coppice::internal::checks {

// Tarjan's algorithm. A finished node gets the greatest `low`, so it lowers no other.
std::vector<std::vector<std::uint32_t>> Dependencies::components() const {
  struct Visit {
    std::uint32_t node;
    std::uint32_t depth;  // its place in `open`, from 1
    std::uint32_t next_edge;
  };
  std::vector<std::vector<std::uint32_t>> result;
  std::vector<std::uint32_t> low(edges_.size());
  std::vector<std::uint32_t> open;
  std::vector<Visit> visits;
  const auto enter = [&](std::uint32_t node) {
    low[node] = append(open, node) + 1;
    visits.push_back({node, low[node], 0});
  };
  for (std::uint32_t root = 0; root < edges_.size(); ++root) {
    if (low[root] == 0) enter(root);
    while (!visits.empty()) {
      Visit& visit = visits.back();
      if (visit.next_edge < edges_[visit.node].size()) {
        const std::uint32_t to = edges_[visit.node][visit.next_edge].to;
        if (low[to] == 0) {
          enter(to);
        } else {
          low[visit.node] = std::min(low[visit.node], low[to]);
          ++visit.next_edge;
        }
        continue;
      }
      if (low[visit.node] == visit.depth) {
        result.emplace_back(open.begin() + (visit.depth - 1), open.end());
        open.resize(visit.depth - 1);
        for (const std::uint32_t node : result.back()) low[node] = kNone;
      }
      visits.pop_back();
    }
  }
  return result;
}

std::vector<Dependencies::Cycle> Dependencies::forbidden_cycles() const {
  const auto written = [](const Edge* edge) { return std::pair(edge->place.file, edge->place.start); };
  std::vector<Cycle> cycles;
  std::vector<const void*> owner(edges_.size());
  std::vector<std::uint32_t> parent(edges_.size(), kNone);
  for (const std::vector<std::uint32_t>& component : components()) {
    for (const std::uint32_t node : component) owner[node] = &component;
    const Edge* closing = nullptr;
    for (const std::uint32_t node : component) {
      for (const Edge& edge : edges_[node]) {
        if (!edge.strict || owner[edge.to] != &component) continue;
        if (closing == nullptr || written(&edge) > written(closing)) closing = &edge;
      }
    }
    if (closing == nullptr) continue;

    std::vector<std::uint32_t> queue{closing->to};
    parent[closing->to] = closing->to;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const Edge& edge : edges_[queue[next]]) {
        if (owner[edge.to] != &component || parent[edge.to] != kNone) continue;
        parent[edge.to] = edge.from;
        queue.push_back(edge.to);
      }
    }
    std::vector<std::uint32_t> path{closing->from};
    while (path.back() != closing->to) path.push_back(parent[path.back()]);
    cycles.push_back({*closing, {path.rbegin(), path.rend()}});
  }
  return cycles;
}

std::vector<bool> Dependencies::reachable(std::vector<std::uint32_t> roots) const {
  std::vector<bool> reached(edges_.size());
  while (!roots.empty()) {
    const std::uint32_t node = roots.back();
    roots.pop_back();
    if (reached[node]) continue;
    reached[node] = true;
    for (const Edge& edge : edges_[node]) roots.push_back(edge.to);
  }
  return reached;
}

std::string join_names(const std::vector<std::uint32_t>& nodes, const std::string& separator,
                       const std::function<std::string(std::uint32_t)>& name_of) {
  constexpr std::size_t kShownAtEachEnd = 12;
  std::string text;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i > 0) text += separator;
    if (i == kShownAtEachEnd && nodes.size() > 2 * kShownAtEachEnd) {
      text += "..." + separator;
      i = nodes.size() - kShownAtEachEnd;
    }
    text += name_of(nodes[i]);
  }
  return text;
}

std::string through(const Dependencies::Cycle& cycle,
                    const std::function<std::string(std::uint32_t)>& name_of) {
  if (cycle.path.size() == 1) return "";
  return ", through " + join_names({cycle.path.begin(), cycle.path.end() - 1}, " and ",
                                   [&](std::uint32_t node) { return backquoted(name_of(node)); });
}

}  // namespace coppice::internal::checks
