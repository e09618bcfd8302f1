// Decides whether a text can be part of a valid input, after Rekers and Koorn.
//
// It is the graph parser on one more state, which holds every item. The text may follow any leaf, and a
// reduction that runs out of stack takes the children that it lacks to lie before the text.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "glr/graph_parser.hpp"
#include "glr/job.hpp"
#include "glr/tables.hpp"

namespace coppice::internal {

// A base, so that it is made before the graph parser that uses it.
struct OwnWorkspace {
  Workspace own_work;
};

class SubstringParser final : private OwnWorkspace, public GraphParser {
 public:
  // Where a leaf ends or begins.
  struct Start {
    std::uint32_t position = 0;
    bool may_be_in_catch_all = true;
  };

  // With `cuts`, it takes texts that are cut out of an unknown whole; without, stretches of a whole input.
  SubstringParser(const Tables& tables, std::optional<Cuts> cuts);

  // These give the position at which no valid input can go on as the text does, or kNone.

  // In the workspace's text, over all leaves that begin before `stop`. The end of the input counts as a leaf.
  std::uint32_t check_stretch(Start start, std::uint32_t stop);
  std::uint32_t check_fragment(std::string_view text);
  // The text is the beginning of an input, but what comes before `start` is passed over unless that is 0.
  std::uint32_t check_beginning(std::string_view text, std::uint32_t start);

  // After a check that has reached the end: the states in which this token could be taken there.
  std::vector<const State*> states_before(std::uint32_t token);

  // Whether a parser in this state is inside a catch-all.
  bool is_in_catch_all(const State& state);

  [[nodiscard]] bool is_worth_keeping() const;

 private:
  // A way for a text to begin, after a leaf that is not part of it.
  struct Seed {
    std::uint32_t row;
    std::uint32_t position;
  };

  [[nodiscard]] bool can_be_excluded(const ForestNode& phrase) const override;
  void shift(const State::Shift& shift, std::uint32_t vertex, std::uint32_t end) override;

  void add_seeds(std::uint32_t row, std::uint32_t layout, std::uint32_t position);
  std::uint32_t bottom_row(bool with_catch_alls);
  void add_start_seeds();
  void add_leaf_seeds(Start start);
  void add_remainder_seeds(std::uint32_t row, std::uint32_t layout, std::uint32_t rule);
  std::uint32_t run(std::uint32_t stop);

  const Tables& tables_;
  const OpenGrammar* open_;  // null for stretches of a whole input
  bool cuts_anywhere_;
  Workspace& work_ = own_work;
  std::uint32_t bottom_row_ = 0;
  std::array<std::uint32_t, 2> bottom_rows_{};  // without and with catch-alls, once they are needed
  std::uint32_t sure_layouts_;     // if not 0, a leaf's layout may also be the one this much further on
  std::uint32_t first_known_ = 0;  // a phrase that starts earlier might not be excluded in the whole
  std::vector<Seed> seeds_;
};

}  // namespace coppice::internal
