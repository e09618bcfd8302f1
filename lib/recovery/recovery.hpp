// Takes a failed parse to the end of its text, and says what is wrong.
//
// The tree and the messages come about apart. The tree needs a repair at each failure, and a poor repair
// brings on further failures. So after the first, a failure gets a message only if the text since the last
// message is part of no valid input at all, which the substring parser decides.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "glr/driver.hpp"
#include "recovery/repair_search.hpp"
#include "recovery/tree_surgeon.hpp"
#include "substring/substring_parser.hpp"
#include "text/source.hpp"

namespace coppice::internal {

class Recovery {
 public:
  // The substring parser is made if it is needed, and is the caller's to keep.
  Recovery(Workspace& work, Driver& driver, const Tables& tables,
           std::unique_ptr<SubstringParser>& substrings, const Source& source, const JobOptions& limits);

  // Leaves a whole tree in the workspace, and gives at least one error. Throws only if it is cancelled.
  std::vector<Diagnostic> run(std::uint32_t failure);

  [[nodiscard]] bool has_given_up() const { return gave_up_; }
  // Then the parser is of no further use.
  [[nodiscard]] bool has_met_limit() const { return met_limit_; }

 private:
  // Where a leaf ends or begins, and the top of the stack at about that place.
  struct Landmark {
    std::uint32_t position = 0;
    std::vector<const State*> states;
  };

  bool recover_from(std::uint32_t failure);
  void give_up();
  [[nodiscard]] std::vector<const State*> top_states() const;
  void report_plainly(std::uint32_t failure);
  void report(Diagnostic error, std::uint32_t resume);
  std::uint32_t substring_failure(const Landmark& start, std::uint32_t stop);
  void name_unclosed_opener(const std::vector<Move>& moves);

  Workspace& work_;
  Driver& driver_;
  const Tables& tables_;
  std::unique_ptr<SubstringParser>& substrings_;
  const Source& source_;
  const JobOptions& limits_;
  RepairSearch search_;
  TreeSurgeon surgeon_;

  std::vector<Diagnostic> errors_;
  Landmark resume_;  // the next message is about the text from here on; kNone after the last
  bool substrings_ready_ = false;
  std::uint64_t substring_bytes_left_;
  bool met_limit_ = false;
  bool gave_up_ = false;
};

}  // namespace coppice::internal
