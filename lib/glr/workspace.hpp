// What the plain stack, the trials and the graph stack of one parser share.
#pragma once

#include <cstdint>
#include <string_view>

#include "automata/scanner.hpp"
#include "forest/chunks.hpp"
#include "forest/trait_filter.hpp"
#include "glr/action_table.hpp"
#include "glr/fast_paths.hpp"
#include "glr/guards.hpp"
#include "glr/job.hpp"
#include "glr/reducers.hpp"

namespace coppice::internal {

// A parser that holds more than this after a parse is not kept for the next.
inline constexpr std::size_t kMaxKeptBytes = std::size_t{8} << 20U;

struct Workspace {
  Workspace(const Lowered& lowered, const Automaton& automaton, TraitPool& traits, FastPaths paths)
      : grammar(lowered),
        fast_paths(paths),
        scanner(lowered, budget, {paths.automata, paths.vector_loops, paths.follow_chars, paths.scan_memo}),
        filter(lowered, traits),
        table(lowered, automaton, scanner, filter, budget, paths),
        guards(lowered, scanner),
        reducers(lowered, filter, paths.quick_reductions) {}

  // These last from one parse to the next, and keep what they have learnt.
  const Lowered& grammar;
  FastPaths fast_paths;
  Budget budget;
  Scanner scanner;
  TraitFilter filter;
  ActionTable table;
  Guards guards;
  Reducers reducers;
  std::optional<Scanner::Query> any_lexeme;

  std::string_view text;
  PodVector<StackEntry> stack;
  GrowingTree tree;
  Chunks chunks;                     // in a reparse, what comes before the tree
  std::uint32_t leaf_end = 0;        // of the last leaf on the stack
  std::uint32_t pause_at = 0;        // the plain stack pauses at the first leaf from here on
  std::uint32_t furthest_death = 0;  // of a way that a probe has ruled out

  std::vector<ForkPlace>* fork_log = nullptr;
  std::uint64_t forks = 0;
  std::uint64_t graph_regions = 0;

  void set_text(std::string_view new_text) {
    text = new_text;
    scanner.set_text(text);
    guards.set_text(text);
  }

  // For the top of the plain stack, if its state has several ways on.
  void log_conflict(const StackEntry& top) {
    if (fork_log != nullptr) [[unlikely]]
      fork_log->push_back({table.header(top.row).state, top.position});
  }
  void count_fork() {
    ++forks;
    log_conflict(stack.back());
  }

  // Closes the tree, once the start rule covers the text.
  void add_root(std::uint32_t text_end) {
    tree.nodes.push_back({kRootType, 0, stack[0].position, text_end, size32(tree.nodes)});
  }
};

// How a way of parsing ended.
enum class Turn : std::uint8_t { accepted, failed, handed_over, paused };

}  // namespace coppice::internal
