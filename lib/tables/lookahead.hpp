// Which tokens can follow an item: a layer over the LR(0) states, computed as a flow of sets.
//
// Priorities take part. In `E = E "+" E`, the first E is followed not by the token `+` but by the mark
// "the operator of this alternative". A mark travels down right edges, stops at each alternative that the
// priorities forbid there, and turns into its tokens when it leaves the edge. So `a + b` is not reduced
// before `*`, and expressions never fork.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grammar/lowered.hpp"
#include "support/key_map.hpp"
#include "tables/state.hpp"

namespace coppice::internal {

class Lookahead {
 public:
  // Follow sets: one answer for a production, in whatever state.
  Lookahead(const Lowered& grammar, bool use_filters);
  // LALR(1), from all states and the items of each.
  Lookahead(const Lowered& grammar, bool use_filters, std::span<const State* const> states,
            std::span<const std::vector<std::uint32_t>> items);

  // The tokens that can follow the production of the item `step`, which is items[state][index].
  [[nodiscard]] BitSet after(std::uint32_t step, std::uint32_t state, std::uint32_t index) const;

 private:
  // What an edge does to the set that it carries.
  struct Change {
    bool resolves_marks = false;  // into their tokens
    BitSet dropped;
  };
  static constexpr std::uint32_t kCopy = 0;
  static constexpr std::uint32_t kResolveMarks = 1;
  struct Edge {
    std::uint32_t to;
    std::uint32_t change;
    std::uint32_t next;
  };

  void describe_rests();
  std::uint32_t change_after(const Step& child, BitSet refused);
  void make_sets(std::uint32_t count);
  void connect_state(std::uint32_t id, std::span<const State* const> states,
                     std::span<const std::vector<std::uint32_t>> items);
  template <typename NodeOf>
  std::uint32_t prediction(const Step& child, NodeOf node_of);
  void connect(std::uint32_t from, std::uint32_t to, std::uint32_t change);
  void connect_child(std::uint32_t step, std::uint32_t item, std::uint32_t prediction);
  void solve();
  void load(std::uint32_t node, std::uint32_t change, std::vector<std::uint64_t>& set) const;
  bool add(std::uint32_t node, std::span<const std::uint64_t> set);

  const Lowered& grammar_;
  bool use_filters_;
  std::uint32_t token_words_ = 0;  // a set is this many words of tokens, then words of marks
  std::uint32_t words_ = 0;
  std::vector<Rest> rests_;          // by step
  std::vector<BitSet> mark_tokens_;  // by mark
  std::vector<Change> changes_{{}, {true, {}}};
  std::vector<std::uint32_t> change_into_;   // by production: drops the marks that it forbids
  std::vector<std::uint32_t> change_after_;  // by step: for what follows its production
  std::vector<std::uint32_t> first_node_;    // by state; empty for follow sets
  std::vector<std::uint64_t> sets_;
  std::vector<std::uint32_t> first_edge_;
  std::vector<Edge> edges_;
  KeyMap predictions_;
};

}  // namespace coppice::internal
