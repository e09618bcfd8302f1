// The steps of GLR parsing, for the loops that parse a region, check a substring or explain a failure.
//
// Positions are taken in order. A reduction walks down one link at a time and shares its partial results,
// which keeps it cubic. One that stands on a vertex of this position also waits there, because empty
// phrases can give that vertex more links. Filters judge each phrase as it is completed.
#pragma once

#include <cstdint>
#include <vector>

#include "glr/stack_graph.hpp"
#include "glr/token_finder.hpp"

namespace coppice::internal {

class GraphParser {
 public:
  struct Arrival {
    std::uint32_t row;
    std::uint32_t below;
    std::uint32_t node;
  };
  struct Shifted {
    std::uint32_t position;
    Arrival arrival;
  };

  explicit GraphParser(Workspace& work) : work_(work), graph_(work, forest_), finder_(work) {}
  GraphParser(const GraphParser&) = delete;
  GraphParser& operator=(const GraphParser&) = delete;
  virtual ~GraphParser() = default;

  // Goes on from the plain stack. With `hand_back`, returns to it when it can. Pauses once all stacks have
  // got to `stop`, and then leaves the plain stack as it was.
  Turn parse_region(bool hand_back, std::uint32_t stop);

  Workspace& work() { return work_; }
  [[nodiscard]] std::uint32_t position() const { return position_; }
  // The leaves that end beyond the position: a heap, nearest first.
  [[nodiscard]] const std::vector<Shifted>& shifted() const { return shifted_; }
  // Those on top of the stacks at the position.
  std::vector<const State*> last_states();
  StackGraph& stacks() { return graph_; }
  [[nodiscard]] const Forest& forest() const { return forest_; }
  [[nodiscard]] std::size_t bytes() const { return forest_.bytes() + graph_.bytes() + known_.bytes(); }

 protected:
  struct Reduction {
    std::uint32_t production;
    std::uint32_t remaining;  // children
    std::uint32_t rest;       // the forest node of the others, or kNone
  };
  struct Move {  // of a reduction, over a link; or with no children left, on the vertex `link`
    Reduction reduction;
    std::uint32_t link;
  };

  // Where this holds, every reduction is tried, and a match counts even if nothing can follow it.
  [[nodiscard]] virtual bool is_exact(std::uint32_t /*position*/) const { return false; }
  [[nodiscard]] virtual bool can_be_excluded(const ForestNode& /*phrase*/) const { return true; }
  virtual void shift(const State::Shift& shift, std::uint32_t vertex, std::uint32_t end);
  // Each tells of something that has not happened: for a guard, a filter, the selection or an exclusion.
  virtual void on_failed_guard(const State::Test& /*test*/, Arrival /*arrival*/) {}
  virtual void on_filtered(Move /*move*/) {}
  virtual void on_left_out(std::uint32_t /*production*/, std::uint32_t /*below*/,
                           const ForestNode& /*phrase*/) {}
  virtual void on_excluded(std::uint32_t /*nonterminal*/, Arrival /*arrival*/) {}

  // Forgets all, and gives the vertex for the top of the plain stack.
  std::uint32_t restart();
  void start_from(std::vector<Shifted> leaves);
  void begin_position(std::uint32_t position);
  // Begins the next position at which a leaf ends.
  void take_arrivals();
  void arrive(Arrival arrival);
  void move(Move move, bool forced);
  void reduce_all();
  void shift_all();
  std::uint32_t leaf(std::uint32_t terminal, std::uint32_t end, std::uint32_t layout);
  void push_shifted(Arrival arrival);
  void forget_tops() { tops_.clear(); }
  void suppose(std::uint32_t token) { finder_.suppose(token); }
  std::uint32_t add_node(const ForestNode& node) { return append(forest_.nodes, node); }
  [[nodiscard]] bool has_accepted() const { return root_ != kNone; }

 private:
  struct Waiter {
    Reduction reduction;
    std::uint32_t next;
  };
  struct Unsettled {  // a phrase that its exclusion may yet remove
    std::uint64_t order;
    std::uint32_t nonterminal;
    Arrival arrival;
  };

  std::uint32_t refine(Arrival arrival);
  void open(std::uint32_t vertex);
  void stand_on(std::uint32_t vertex, Reduction reduction);
  void complete(std::uint32_t id, std::uint32_t below, ForestNode phrase, Reading reading);
  std::uint32_t share(std::uint32_t symbol, const ForestNode& node, Reading reading);
  void settle_next();
  [[nodiscard]] bool allows(const BitSet& lookahead) const {
    return !by_lookahead_ || lookahead.contains_any(finder_.tokens());
  }

  Workspace& work_;
  Forest forest_;
  StackGraph graph_;
  TokenFinder finder_;
  std::vector<Shifted> shifted_;
  std::uint32_t root_ = kNone;

  // About this position only.
  std::uint32_t position_ = 0;
  bool by_lookahead_ = true;
  std::vector<Arrival> arrivals_;
  std::vector<std::uint32_t> tops_;
  PodVector<Waiter> waiters_;
  PodVector<Move> moves_;
  std::vector<Unsettled> unsettled_;  // a heap
  KeyMap known_;                      // see Fact
};

}  // namespace coppice::internal
