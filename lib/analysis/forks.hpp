// The table's conflicts in the author's terms, each with the shortest text on which the parser has met it.
#pragma once

#include <map>
#include <vector>

#include "analysis/conflicts.hpp"
#include "analysis/explorer.hpp"
#include "coppice/check.hpp"

namespace coppice::internal::analysis {

class ForkBook {
 public:
  ForkBook(const Model& model, const Lowered& grammar, const Automaton& automaton, TokenLogic& logic,
           const std::vector<Conflict>& conflicts);

  void observe(const Sample& sample);
  [[nodiscard]] std::vector<CheckReport::Fork> forks() const;

 private:
  // The conflicts between the same two alternatives, in whatever state and before whatever token.
  struct Entry {
    const Conflict* example;
    std::optional<std::string> input{};
    std::uint32_t offset = 0;
  };

  [[nodiscard]] std::uint32_t production_of(const Conflict& conflict, const Way& way) const;
  [[nodiscard]] std::string describe(const Conflict& conflict, const Way& way) const;
  [[nodiscard]] CheckReport::Fork describe(const Entry& entry) const;

  const Model& model_;
  const Lowered& grammar_;
  const Automaton& automaton_;
  TokenLogic& logic_;
  std::vector<std::uint32_t> owners_;  // by nonterminal: for a helper, a production of a rule that holds it
  std::vector<Entry> entries_;
  std::map<std::uint32_t, std::vector<std::pair<const Conflict*, std::size_t>>>
      by_state_;  // with their entries
};

}  // namespace coppice::internal::analysis
