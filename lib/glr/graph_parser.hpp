// GLR parsing, from a fork until one stack is left.
//
// Positions are taken in order. A reduction walks down one link at a time and shares its partial results,
// which keeps it cubic. One that stands on a vertex of this position also waits there, because empty
// phrases can give that vertex more links. Filters judge each phrase as it is completed.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "glr/stack_graph.hpp"
#include "glr/token_finder.hpp"

namespace coppice::internal {

class GraphParser {
 public:
  struct Objection {
    std::string message;
    std::uint32_t start = 0;
    bool is_guard = false;
  };

  struct Arrival {
    std::uint32_t row;
    std::uint32_t below;
    std::uint32_t node;
  };

  // A way for a text to begin, after a leaf that is not part of it.
  struct Seed {
    std::uint32_t row;
    std::uint32_t position;
  };

  // What is unknown about a text that is cut out of a whole.
  struct Doubts {
    std::uint32_t exclusions_from = 0;  // a phrase that starts earlier might not be excluded in the whole
    std::uint32_t exclusions_until = kNone;  // nor might any, once the parse has looked this far
    std::uint32_t sure_layouts = 0;  // if not 0, a leaf's layout may also be the one this much further on
  };

  explicit GraphParser(Workspace& work) : work_(work), graph_(work, forest_), finder_(work) {}

  // Goes on from the plain stack. With `hand_back`, returns to it when it can.
  Turn run(bool hand_back);
  // Parses a substring, and builds no tree. The plain stack must be just a bottom at kOutside, on which
  // reductions complete whatever children they lack. Pauses once a stack gets to `stop` or beyond.
  Turn run_inside(const std::vector<Seed>& seeds, std::uint32_t stop, Doubts doubts);

  // After that pause: the leaves that got there, and what is under them.
  [[nodiscard]] std::vector<Arrival> last_arrivals() const;
  StackGraph& stacks() { return graph_; }
  [[nodiscard]] const Forest& forest() const { return forest_; }
  // And the states in which this token could be taken there.
  std::vector<const State*> states_before(std::uint32_t token);

  [[nodiscard]] std::uint32_t position() const { return position_; }
  [[nodiscard]] std::size_t bytes() const { return forest_.bytes() + graph_.bytes() + known_.bytes(); }

  // After a careful parse has failed: the states at its last position.
  std::vector<const State*> last_states();
  // And then: a filter without which it would have gone on.
  std::optional<Objection> find_objection();

 private:
  struct Shifted {
    std::uint32_t position;
    Arrival arrival;
  };
  struct Reduction {
    std::uint32_t production;
    std::uint32_t remaining;  // children
    std::uint32_t rest;       // the forest node of the others, or kNone
  };
  struct Waiter {
    Reduction reduction;
    std::uint32_t next;
  };
  struct Move {  // of a reduction, over a link; or with no children left, on the vertex `link`
    Reduction reduction;
    std::uint32_t link;
  };
  struct Unsettled {  // a phrase that its exclusion may yet remove
    std::uint64_t order;
    std::uint32_t nonterminal;
    Arrival arrival;
  };
  struct Rejection {
    Objection objection;
    std::optional<Move> move;  // what would have happened; or else
    Arrival arrival;
  };

  void begin_position(std::uint32_t position);
  void take_arrivals();
  std::uint32_t refine(Arrival arrival);
  void arrive(Arrival arrival);
  void open(std::uint32_t vertex);
  void stand_on(std::uint32_t vertex, Reduction reduction);
  void reduce_all();
  void move(Move move, bool forced);
  void complete(std::uint32_t id, std::uint32_t below, ForestNode phrase, Reading reading);
  std::uint32_t share(std::uint32_t symbol, const ForestNode& node, Reading reading);
  void settle_next();
  void shift_all();
  std::uint32_t leaf(std::uint32_t terminal, std::uint32_t end, std::uint32_t layout);
  void push_shifted(Arrival arrival);
  void reject_left_out(const Production& production, std::uint32_t below, const ForestNode& phrase);
  [[nodiscard]] bool can_be_excluded(const ForestNode& phrase) const;
  [[nodiscard]] bool allows(const BitSet& lookahead) const {
    return !by_lookahead_ || lookahead.contains_any(finder_.tokens());
  }

  Workspace& work_;
  Forest forest_;
  StackGraph graph_;
  TokenFinder finder_;
  std::vector<Shifted> shifted_;  // a heap, nearest first
  std::uint32_t root_ = kNone;
  Doubts doubts_;
  std::uint32_t stop_ = kNone;

  // About this position only.
  std::uint32_t position_ = 0;
  bool careful_ = false;
  bool by_lookahead_ = true;
  std::vector<Arrival> arrivals_;
  std::vector<std::uint32_t> tops_;
  PodVector<Waiter> waiters_;
  PodVector<Move> moves_;
  std::vector<Unsettled> unsettled_;  // a heap
  std::vector<Rejection> rejections_;
  KeyMap known_;  // see Fact
};

}  // namespace coppice::internal
