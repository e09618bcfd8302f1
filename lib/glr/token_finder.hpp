// The tokens that match at one position, for all the stacks that stand there.
#pragma once

#include <cstdint>
#include <vector>

#include "glr/workspace.hpp"

namespace coppice::internal {

class TokenFinder {
 public:
  struct Found {
    std::uint32_t token;
    std::uint32_t end;
  };

  explicit TokenFinder(Workspace& work) : work_(work), rounds_(work.grammar.tokens.size()) {}

  // With `exact`, a match counts even if nothing in the grammar can follow it.
  void restart(std::uint32_t position, bool exact) {
    position_ = position;
    exact_ = exact || !work_.fast_paths.automata;
    queries_.clear();
    found_.clear();
    tokens_.clear();
    first_round_ = ++round_;
  }

  // Adds the matches of the tokens that this state can use.
  void look_for(std::uint32_t row) {
    const Scanner::Query query = work_.table.tokens(row);
    if (std::ranges::find(queries_, query.id) != queries_.end()) return;
    queries_.push_back(query.id);
    ++round_;
    if (exact_) {
      for (const std::uint32_t token : work_.table.state(row).tokens.members()) {
        if (!claim(token)) continue;
        for (const std::uint32_t end : work_.scanner.token_ends(token, position_)) add(token, end);
      }
      return;
    }
    for (const Match match : work_.scanner.scan_all(query, position_)) {
      for (const std::uint32_t token : work_.scanner.classes().tokens(match.token_class)) {
        if (claim(token)) add(token, match.end);
      }
    }
  }

  // Takes this for the next token, whatever the text is.
  void suppose(std::uint32_t token) { add(token, position_); }

  [[nodiscard]] const std::vector<Found>& found() const { return found_; }
  [[nodiscard]] const std::vector<std::uint32_t>& tokens() const { return tokens_; }

 private:
  // False if an earlier round at this position has all the token's matches.
  bool claim(std::uint32_t token) {
    if (rounds_[token] < first_round_) rounds_[token] = round_;
    return rounds_[token] == round_;
  }
  void add(std::uint32_t token, std::uint32_t end) {
    found_.push_back({token, end});
    if (std::ranges::find(tokens_, token) == tokens_.end()) tokens_.push_back(token);
  }

  Workspace& work_;
  std::uint32_t position_ = 0;
  bool exact_ = false;
  std::uint64_t round_ = 0;
  std::uint64_t first_round_ = 0;
  std::vector<std::uint64_t> rounds_;  // by token
  std::vector<std::uint32_t> queries_;
  std::vector<Found> found_;
  std::vector<std::uint32_t> tokens_;
};

}  // namespace coppice::internal
