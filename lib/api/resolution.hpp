// The walk behind `resolve`: it asks the callbacks about each node, and copies the nodes that they leave.
//
// Nodes are copied onto a stack, which a veto cuts back. What is left of an ambiguity then moves to the new
// tree's pool, with a reference in its place. So no node is moved twice, and an ambiguity that is reached
// again costs one more reference.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "api/data.hpp"
#include "coppice/resolve.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

class Resolution {
 public:
  Resolution(const TreeData& tree, const Resolver& resolver, Budget budget)
      : tree_(tree), resolver_(resolver), budget_(budget) {}

  // Empty if no derivation is left. Throws LimitReached.
  FlatTree run();
  // The veto that left none.
  [[nodiscard]] const Node& veto() const { return *veto_; }
  [[nodiscard]] std::size_t position() const { return position_; }

 private:
  using State = Resolver::State;
  static constexpr std::size_t kNoCycle = SIZE_MAX;

  // A node whose children are being walked, or without a node, an alternative or the whole tree.
  struct Open {
    std::optional<Node> node;
    std::vector<Node> children;
    std::size_t next = 0;
    std::size_t first_copy = 0;
    State before = 0;
  };
  struct Survivor {
    std::size_t alternative;
    std::size_t first_copy;
    std::size_t end_copy;
    State after;
    bool ambiguous;
  };
  // An ambiguity whose alternatives are being tried.
  struct Fork {
    Node node;
    std::vector<std::vector<Node>> alternatives;
    std::size_t first_open;
    std::size_t first_copy;
    State before;
    bool ambiguous_before;
    std::size_t tried = 0;
    std::vector<Survivor> survivors{};
    std::optional<Node> last_veto{};
    std::size_t cycle_to = kNoCycle;  // the outermost fork that was reached again from within this one
  };
  struct Outcome {
    bool alive = false;
    bool ambiguous = false;
    Siblings pooled{};
    State after = 0;
    std::optional<Node> veto{};
  };
  using Visit = std::tuple<std::size_t, std::uint16_t, State>;  // an ambiguity, its field and the state

  bool step();
  bool enter(const Node& node);
  bool leave();
  bool refuse(const Node& node);
  bool enter_ambiguity(const Node& ambiguity);
  bool end_alternative(bool alive);
  void begin_alternative();
  void choose(Fork& fork);
  Outcome store(const Fork& fork);
  bool take(const Node& ambiguity, const Outcome& outcome);
  void copy(const Node& node, std::size_t first_copy);
  [[nodiscard]] std::uint16_t own_field(const Node& node) const;
  FlatTree finish();

  const TreeData& tree_;
  const Resolver& resolver_;
  Budget budget_;
  State state_ = 0;
  bool ambiguous_ = false;  // what the current alternative has copied holds an ambiguity
  std::optional<Node> veto_;
  std::size_t position_ = 0;
  std::vector<Open> open_;
  std::vector<Fork> forks_;
  std::unordered_map<std::size_t, std::size_t> fork_of_;  // by the id of its ambiguity
  std::map<Visit, Outcome> outcomes_;
  PodVector<FlatNode> copies_;
  PodVector<FlatNode> pool_;
};

}  // namespace coppice::internal
