// Parses one text at a time, and gets faster as its tables fill.
#pragma once

#include <memory>
#include <vector>

#include "glr/driver.hpp"
#include "glr/substring/substring_parser.hpp"
#include "glr/tables.hpp"
#include "text/source.hpp"

namespace coppice::internal {

// Of no further use once a call has thrown.
class Parser {
 public:
  Parser(const Tables& tables, const Automaton& automaton, FastPaths fast_paths)
      : tables_(tables), work_(tables.grammar(), automaton, tables.traits(), fast_paths), driver_(work_) {}

  [[nodiscard]] const Automaton& automaton() const { return work_.table.automaton(); }

  // `earlier` may be null. Unless only the verdict is wanted, the parser must have look-ahead.
  ParseOutcome parse(const Source& source, const JobOptions& limits, const EarlierParse* earlier);
  std::vector<Comment> comments(const Source& source, std::uint32_t layout, std::uint32_t offset);

  // False after a limit, or if it holds much memory that the next text is unlikely to need.
  [[nodiscard]] bool is_worth_keeping() const;

 private:
  void run(const Source& source, const JobOptions& limits, ParseOutcome& outcome);

  const Tables& tables_;
  Workspace work_;
  Driver driver_;
  std::unique_ptr<SubstringParser> substrings_;
  bool stopped_ = false;
};

}  // namespace coppice::internal
