// The ways to choose the sentences to try. Each stops when the explorer's allowance is spent.
#pragma once

#include <vector>

#include "analysis/explorer.hpp"
#include "analysis/junctions.hpp"

namespace coppice::internal::analysis {

class Search {
 public:
  Search(Explorer& explorer, TokenLogic& logic)
      : explorer_(explorer), sentences_(explorer.sentences()), logic_(logic) {}

  // Finds a valid sentence for each production. The others build on this.
  void reach_productions();
  // Leaves out the gap between two tokens where a token could run on over it.
  void glue_tokens();
  // Ends each production that a conflict may reduce before the token on which it does.
  void provoke(const std::vector<Conflict>& conflicts);
  // Puts each production, and each spelling, in each place that takes it.
  void pair_productions();
  // All derivations, from the smallest up.
  void enumerate();
  // Random changes to the sentences so far, most of all to those on which the parser forks.
  void mutate();

 private:
  bool attempt_at(std::uint32_t step, const Sentence& phrase);
  void attempt_and_keep(const Sentence& sentence);
  void nest(std::uint32_t step, Sentence& chain, KeyMap& seen);
  void glue(std::uint32_t token, std::uint32_t next, const std::vector<std::vector<char32_t>>& tempting,
            Junctions& junctions);
  void extend(Sentence& sentence, std::vector<std::uint32_t>& waiting, std::uint32_t slack);
  void change(Sentence& sentence);

  Explorer& explorer_;
  const Sentences& sentences_;
  TokenLogic& logic_;
  Chance chance_;
  std::vector<Sentence> forking_;
};

}  // namespace coppice::internal::analysis
