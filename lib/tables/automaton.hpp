// The graph of LR(0) item sets, built by need.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "grammar/lowered.hpp"
#include "support/archive.hpp"
#include "support/key_map.hpp"
#include "tables/closure.hpp"
#include "tables/lookahead.hpp"
#include "tables/state.hpp"

namespace coppice::internal {

struct TableOptions {
  bool lookahead = true;  // without it, reductions carry no look-ahead sets
  bool prune = true;      // by priorities and label filters
  bool whole = true;      // try to build all states now, for LALR(1); else follow sets serve
};

// Safe to use from many threads. A state never changes or moves once `state` has given it out.
class Automaton {
 public:
  static constexpr std::uint32_t kStartState = 0;

  Automaton(const Lowered& grammar, TableOptions options);
  // From what `save` wrote, which must be the rest of the reader's bytes. They must outlive the automaton,
  // which reads each state when it is first needed.
  Automaton(const Lowered& grammar, TableOptions options, Reader<>& reader);

  // Takes over, from the automaton of the grammar before an edit, the item sets that its start still reaches
  // and the edit has not touched. Both must be built by need, with the same options, and this one must be
  // new.
  void inherit(const Automaton& old);

  const State& state(std::uint32_t id) const;

  // Room for one unpacked state.
  struct UnpackBuffer {
    std::uint32_t id = kNone;
    State state;
  };
  // Like `state`, but a saved state is unpacked into `room`, and lasts only until that is used again.
  const State& peek(std::uint32_t id, UnpackBuffer& room) const;

  // The state under a text whose beginning is unknown: it holds every item that a valid input can reach
  // without the productions `left_out`. Only for an automaton that is built by need.
  std::uint32_t anywhere_state(const BitSet& left_out) const;

  // Not those that were inherited.
  [[nodiscard]] std::size_t states_built() const { return states_built_; }
  // About what the states that were built by need take.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  void save(Writer<>& writer) const;

 private:
  class Heir;

  void start_lazily();
  bool build_whole();
  void unpack(std::uint32_t id, State& state) const;
  std::uint32_t intern(std::vector<std::uint32_t> kernel, std::vector<std::uint32_t> passed) const;
  void add_transitions(State& state, const std::vector<std::uint32_t>& items) const;
  void add_lookahead(State& state, std::uint32_t id, const std::vector<std::uint32_t>& items,
                     const Lookahead* lookahead) const;

  const Lowered& grammar_;
  TableOptions options_;
  bool whole_ = false;
  std::optional<Lookahead> follow_;
  std::string_view saved_states_;
  std::vector<std::uint32_t> saved_offsets_;

  mutable std::mutex mutex_;
  mutable Closure closure_;
  mutable std::vector<std::unique_ptr<State>> states_;
  mutable std::vector<bool> built_;
  mutable std::vector<std::vector<std::uint32_t>>
      items_;  // by state, if it is built by need and has its transitions
  mutable std::vector<std::atomic<bool>> unpacked_;  // by saved state
  mutable std::atomic<std::size_t> states_built_ = 0;
  mutable std::atomic<std::size_t> bytes_ = 0;
  mutable std::unordered_map<std::vector<std::uint32_t>, std::uint32_t, NumbersHash> ids_;
};

}  // namespace coppice::internal
