// Short sentences in which a given token or production ends just where a given token begins.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "analysis/explorer.hpp"

namespace coppice::internal::analysis {

class Junctions {
 public:
  // One of the two is kNone.
  struct Goal {
    std::uint32_t token = kNone;
    std::uint32_t production = kNone;
    friend auto operator<=>(const Goal&, const Goal&) = default;
  };
  struct Junction {
    Sentence sentence;
    std::size_t before = 0;  // the parts of the two goals
    std::size_t after = 0;
  };

  // Builds on the hosts that the explorer has now.
  explicit Junctions(const Explorer& explorer);

  // The cheapest ones, each at another pair of neighbours in a production.
  std::vector<Junction> find(Goal ending, std::uint32_t next_token, std::size_t most);

 private:
  // For each symbol, its cheapest derivation with the goal on one edge.
  struct Edge {
    struct Route {
      std::uint32_t cost = Sentences::kTooCostly;
      std::uint32_t production = kNone;
      std::uint32_t step = kNone;  // the child that holds the goal; kNone if the production is the goal
    };
    Goal goal;
    std::vector<Route> routes;
  };
  struct Site {
    std::uint32_t left;  // steps with only what vanishes between them
    std::uint32_t right;
  };

  const Edge& edge(Goal goal, bool at_end);
  bool improve(Edge& edge, std::uint32_t symbol, std::uint32_t production, bool at_end) const;
  [[nodiscard]] std::uint32_t cost(const Edge& edge, std::uint32_t at) const;
  std::size_t put(const Edge& edge, Sentence& sentence, std::size_t part) const;

  const Explorer& explorer_;
  const Sentences& sentences_;
  std::vector<Site> sites_;
  std::map<std::pair<Goal, bool>, Edge> edges_;
};

}  // namespace coppice::internal::analysis
