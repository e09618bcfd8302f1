// Finding a grammar's ambiguities before its users do. docs/workbench.md is the guide.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "coppice/grammar.hpp"

namespace coppice {

struct CheckOptions {
  std::uint64_t budget = 200'000;  ///< The most texts that the search tries.
  std::size_t limit = 5;           ///< The most ambiguities to report.
};

struct CheckReport {
  enum class Verdict { unambiguous, ambiguous, unknown };

  /// In one of the grammar's files.
  struct Place {
    std::string path;
    Position position;
  };

  /// What to add to the grammar. With it, the ambiguous input has been parsed to exactly one tree.
  struct Cure {
    struct Label {
      Place place;  ///< The end of the alternative that needs `-> name`.
      std::string name;
    };

    std::string advice;  ///< All of it in a sentence, safe for a terminal.
    std::string declaration;
    std::vector<Label> labels;
  };

  struct Ambiguity {
    Place place;
    std::string input;                 ///< A whole input, which has been parsed to several trees.
    std::array<std::string, 2> trees;  ///< Two readings of its ambiguous phrase, with a node on each line.
    std::optional<Cure> cure;
  };

  /// A choice that the next token does not decide.
  struct Fork {
    Place place;
    std::string message;
    std::optional<std::string> input;  ///< A valid input on which the parser has forked so.
    std::size_t offset = 0;            ///< Where it did.
  };

  /// `unambiguous` is proven: the parser never forks. `unknown`: no proof, and no ambiguity found.
  Verdict verdict = Verdict::unknown;
  std::vector<Diagnostic> warnings;    ///< Beyond those of Grammar::warnings.
  std::vector<Ambiguity> ambiguities;  ///< The shortest first.
  std::vector<Fork> forks;             ///< Those with the shortest inputs first.
  std::uint64_t texts_tried = 0;
};

/// The same grammar and options always give the same report. A selection is ignored.
COPPICE_API CheckReport check(const Grammar& grammar, const CheckOptions& options = {});

}  // namespace coppice
