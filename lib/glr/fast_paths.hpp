// The shortcuts of the engine.
#pragma once

namespace coppice::internal {

// Each can be switched off alone, and none changes the derivations.
struct FastPaths {
  bool automata = true;       // tokens and layout run as DFAs
  bool lookahead = true;      // the next token decides reductions
  bool early_filters = true;  // priorities and label filters prune the table
  bool lr_stack = true;       // a plain stack while there is one way on
  bool flat_nodes = true;     // forest nodes with one user are stored in place
  bool vector_loops = true;   // DFA states that loop on themselves skip many bytes at a time
  bool whole_table = true;    // once it pays, all states are built, which gives LALR(1) look-ahead

  static FastPaths none() { return {false, false, false, false, false, false, false}; }
};

}  // namespace coppice::internal
