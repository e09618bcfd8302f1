// A grammar that is ready to parse with: the one door from the fronts into the engine.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "forest/flat_tree.hpp"
#include "grammar/model.hpp"
#include "support/budget.hpp"
#include "text/source.hpp"

namespace coppice::internal {

// Each can be switched off alone, and none changes the derivations.
struct FastPaths {
  bool automata = true;       // tokens and layout run as DFAs
  bool lookahead = true;      // the next token decides reductions
  bool early_filters = true;  // priorities and label filters prune the table
  bool lr_stack = true;       // a plain stack while there is one way on
  bool flat_nodes = true;     // forest nodes with one user are stored in place
  bool vector_loops = true;   // DFA states that loop on themselves skip many bytes at a time
  bool whole_table = true;    // all states are built at once, which gives LALR(1) look-ahead

  static FastPaths none() { return {false, false, false, false, false, false, false}; }
};

struct ParseLimits {
  std::uint64_t memory = std::uint64_t{2} << 30U;  // bytes of stacks, forest and tree
  std::uint64_t work = 100'000'000;                // steps of general parsing, beyond a share for each byte
  const std::atomic<bool>* cancel = nullptr;
  bool verdict_only = false;  // a syntax error ends the parse at once, with no tree and no message
};

struct ParseOutcome {
  enum class Stop : std::uint8_t { finished, memory_limit, work_limit, cancelled };
  FlatTree tree;
  std::vector<Diagnostic> errors;  // syntax errors
  Stop stop = Stop::finished;      // unless finished, there is no tree and no error
  std::uint32_t stopped_at = 0;
  std::uint64_t forks = 0;          // places with more than one way on
  std::uint64_t graph_regions = 0;  // those of them that needed the graph stack
};

inline ParseOutcome::Stop stop_for(LimitReached::Kind kind) {
  if (kind == LimitReached::Kind::memory) return ParseOutcome::Stop::memory_limit;
  return kind == LimitReached::Kind::work ? ParseOutcome::Stop::work_limit : ParseOutcome::Stop::cancelled;
}

// A named token inside layout.
struct Comment {
  std::uint16_t type = 0;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

// Safe to use from many threads at once.
class Engine {
 public:
  // Throws GrammarError if the grammar passes a limit of size.
  Engine(const Model& model, FastPaths fast_paths);
  // From what `image` gave in this same build. The bytes must outlive the engine.
  explicit Engine(std::string_view image);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  [[nodiscard]] ParseOutcome parse(const Source& source, const ParseLimits& limits = {}) const;
  // The comments in the layout that starts at `offset`. `layout` is the NodeType::layout of the leaf
  // that ends there, or `first_layout()` at the start of the text.
  [[nodiscard]] std::vector<Comment> comments(const Source& source, std::uint32_t layout,
                                              std::uint32_t offset) const;
  [[nodiscard]] std::uint32_t first_layout() const;

  [[nodiscard]] const Vocabulary& vocabulary() const;
  [[nodiscard]] std::size_t states_built() const;
  // The lowered grammar and its tables, ready-made.
  [[nodiscard]] std::string image() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace coppice::internal
