// The memory of an Unger parser: the answer to each goal, "does this item derive this stretch of text?".
//
// A goal depends on shorter stretches, which are settled first, and on its own, where it may meet itself
// again. The goals on one stretch are therefore tried in rounds until no answer grows.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

#include "reference/grammar.hpp"

namespace coppice::reference {

// Places count characters.
struct Goal {
  const Item* item = nullptr;
  std::size_t start = 0;
  std::size_t end = 0;
  const Rule* layout = nullptr;
  std::size_t context = 0;  // the captures so far in a token; the alternative's column in a syntax rule
  friend bool operator==(const Goal&, const Goal&) = default;

  [[nodiscard]] Goal part(std::size_t index) const { return part(index, start, end); }
  [[nodiscard]] Goal part(std::size_t index, std::size_t from, std::size_t to) const {
    return {item->parts[index], from, to, layout, context};
  }
  [[nodiscard]] bool too_short() const { return start == end && !item->may_be_empty; }
};

// `Answer` is a container that starts empty and only grows.
template <class Answer>
class Memo {
 public:
  // `extend(answer)` adds what the goal derives, given the answers so far.
  const Answer& solve(const Goal& goal, const auto& extend) {
    Entry& entry = entries_[goal];
    if (entry.settled) return entry.answer;
    if (round_ != nullptr && round_->start == goal.start && round_->end == goal.end) {
      visit(entry, extend);
      return entry.answer;
    }
    Round* const outer = round_;
    Round round;
    do {
      round = {goal.start, goal.end, ++rounds_, false, false, {}};
      round_ = &round;
      visit(entry, extend);
    } while (round.circular && round.grew);
    for (Entry* visited : round.visited) visited->settled = true;
    round_ = outer;
    return entry.answer;
  }

  // Runs a test whose answer must be final, because an exclusion or a guard rests on it.
  bool settle(const auto& test) {
    Round* const outer = std::exchange(round_, nullptr);
    const bool result = test();
    round_ = outer;
    return result;
  }

 private:
  struct Entry {
    Answer answer;
    std::size_t round = 0;
    bool open = false;
    bool settled = false;
  };

  struct Round {
    std::size_t start = 0;
    std::size_t end = 0;
    std::size_t number = 0;
    bool circular = false;
    bool grew = false;
    std::vector<Entry*> visited;
  };

  struct Hash {
    std::size_t operator()(const Goal& goal) const {
      return std::hash<const Item*>()(goal.item) + 1'000'003 * (goal.start + 1009 * goal.end) + goal.context;
    }
  };

  void visit(Entry& entry, const auto& extend) {
    Round& round = *round_;
    if (entry.round == round.number) {
      round.circular = round.circular || entry.open;
      return;
    }
    if (entry.open) throw std::domain_error("an exclusion or a guard depends on itself");
    entry.round = round.number;
    round.visited.push_back(&entry);
    const std::size_t size = entry.answer.size();
    entry.open = true;
    extend(entry.answer);
    entry.open = false;
    round.grew = round.grew || entry.answer.size() > size;
  }

  std::unordered_map<Goal, Entry, Hash> entries_;
  Round* round_ = nullptr;
  std::size_t rounds_ = 0;
};

}  // namespace coppice::reference
