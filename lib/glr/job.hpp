// What goes into a parse, and what comes out of it.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "forest/difference.hpp"
#include "support/bit_set.hpp"
#include "support/budget.hpp"
#include "support/index.hpp"
#include "text/edit_map.hpp"
#include "text/source.hpp"

namespace coppice::internal {

struct ForkPlace {
  std::uint32_t state;
  std::uint32_t position;
};

struct JobOptions {
  std::uint64_t memory = std::uint64_t{2} << 30U;  // bytes of stacks, forest and tree
  std::uint64_t work = 100'000'000;                // steps of general parsing, beyond a share for each byte
  const std::atomic<bool>* cancel = nullptr;
  std::uint64_t table = std::uint64_t{512} << 20U;  // bytes of the states that have been built by need
  const std::function<bool()>* poll = nullptr;
  bool verdict_only = false;         // a syntax error ends the parse at once, with no tree and no message
  const BitSet* left_out = nullptr;  // productions that may not be reduced
  std::vector<ForkPlace>* fork_log = nullptr;  // gets the forks of the plain stack
  std::uint32_t checkpoint_spacing = 2048;     // bytes; about this much is parsed again around an edit

  // Each byte may take some steps for free, so that the limit stops only what is worse than linear.
  [[nodiscard]] Budget budget(std::uint64_t free_steps) const {
    return {std::max(work, work + free_steps), memory, cancel, table, poll};
  }
};

inline constexpr std::uint64_t kFreeStepsPerByte = 100;

// A parse by the same engine, of the text before one or more edits.
struct EarlierParse {
  const Chunks& chunks;
  const Automaton* automaton;
  const TextEdits& edits;
};

struct ParseOutcome {
  FlatTree tree;    // after a syntax error, what recovery made of the text
  History history;  // without checkpoints, no part of the tree can be reused
  // A reparse may give these in place of the tree and its history, and the text if it has had to join it.
  Chunks chunks;
  std::vector<Replaced> replaced;
  std::shared_ptr<const Source> source;
  std::vector<Diagnostic> errors;          // syntax errors
  std::optional<LimitReached::Kind> stop;  // if it is set, there is no tree and no error
  std::uint32_t stopped_at = 0;
  std::uint64_t forks = 0;          // places with more than one way on
  std::uint64_t graph_regions = 0;  // those of them that needed the graph stack
  std::uint64_t reused_bytes = 0;   // of an earlier parse
};

// A named token inside layout.
struct Comment {
  std::uint16_t type = 0;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

// What may come at a place.
struct Suggestion {
  std::string text;  // of a literal; else the name of a rule or token, or the spelling of a set
  bool literal = false;
  std::uint32_t start = 0;  // of the word that it finishes, or else the place itself
};

struct FragmentOutcome {
  std::optional<Diagnostic> error;  // where no valid input can go on as the text does
  std::vector<std::string> completions;
};

}  // namespace coppice::internal
