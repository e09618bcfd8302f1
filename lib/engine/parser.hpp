// Parses one text at a time, and gets faster as its tables fill.
#pragma once

#include <memory>
#include <vector>

#include "automata/comment_finder.hpp"
#include "glr/driver.hpp"
#include "glr/tables.hpp"
#include "substring/substring_parser.hpp"
#include "text/source.hpp"

namespace coppice::internal {

// Of no further use once a call has thrown.
class Parser {
 public:
  Parser(const Tables& tables, const Automaton& automaton, FastPaths fast_paths)
      : tables_(tables), work_(tables.grammar(), automaton, tables.traits(), fast_paths), driver_(work_) {}

  [[nodiscard]] const Automaton& automaton() const { return work_.table.automaton(); }

  // `reuse` may be null. Unless only the verdict is wanted, the parser must have look-ahead.
  ParseOutcome parse(const Source& source, const JobOptions& limits, Reuse* reuse);
  // Valid until the next call.
  CommentFinder& comment_finder(const Source& source);

  // False after a limit, or if it holds much memory that the next text is unlikely to need.
  [[nodiscard]] bool is_worth_keeping() const;

 private:
  void run(const Source& source, const JobOptions& limits, Reuse* reuse, ParseOutcome& outcome);

  const Tables& tables_;
  Workspace work_;
  Driver driver_;
  std::unique_ptr<SubstringParser> substrings_;
  std::optional<CommentFinder> comment_finder_;
  bool stopped_ = false;
};

}  // namespace coppice::internal
