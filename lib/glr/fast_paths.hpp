// The shortcuts of the engine.
#pragma once

namespace coppice::internal {

// Each can be switched off alone, and none changes the derivations.
struct FastPaths {
  bool automata = true;            // tokens and layout run as DFAs
  bool vector_loops = true;        // DFA states that loop on themselves skip many bytes at a time
  bool follow_chars = true;        // a match is dropped if nothing in the grammar can follow it
  bool guard_batches = true;       // one scan decides several text guards
  bool lookahead = true;           // the next token decides reductions
  bool whole_table = true;         // once it pays, all states are built, which gives LALR(1) look-ahead
  bool early_filters = true;       // priorities and label filters prune the table
  bool sieves = true;              // the phrase on top of the stack strikes out ways that would refuse it
  bool lr_stack = true;            // a plain stack while there is one way on
  bool default_reductions = true;  // a state that can only reduce does so before the next scan
  bool quick_reductions = true;    // fields are given without a branch, and a filter's verdicts are cached
  bool probes = true;              // the likely losers of a fork are followed alone, to see them die
  bool races = true;               // the ways of a fork run side by side on states alone
  bool flat_nodes = true;          // forest nodes with one user are stored in place
  bool scan_memo = true;           // a long scan that has failed is not repeated

  // But for the memo, without which many unclosed openers take quadratic time.
  static FastPaths none() {
    return {false, false, false, false, false, false, false, false, false, false, false, false, false, false};
  }
};

}  // namespace coppice::internal
