// Parses one text at a time, and gets faster as its tables fill.
#pragma once

#include "glr/engine.hpp"
#include "glr/graph_parser.hpp"
#include "glr/trial.hpp"
#include "glr/workspace.hpp"

namespace coppice::internal {

// Of no further use once a call has thrown.
class Parser {
 public:
  Parser(const Lowered& grammar, const Automaton& automaton, TraitPool& traits, FastPaths fast_paths)
      : work_(grammar, automaton, traits, fast_paths), trial_(work_), graph_(work_) {}

  ParseOutcome parse(const Source& source, const ParseLimits& limits);
  std::vector<Comment> comments(const Source& source, std::uint32_t layout, std::uint32_t offset);
  // False after a limit, or if it holds much memory that the next text is unlikely to need.
  [[nodiscard]] bool is_worth_keeping() const;

 private:
  void set_text(std::string_view text);
  void grant(const ParseLimits& limits);
  // Gives the position at which the parse failed, or kNone.
  std::uint32_t run();

  Workspace work_;
  Trial trial_;
  GraphParser graph_;
  bool stopped_ = false;
};

}  // namespace coppice::internal
