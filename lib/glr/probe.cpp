#include "glr/probe.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace coppice::internal {
namespace {

constexpr std::uint32_t kCopiedEntries = 8;
constexpr std::uint32_t kMaxEntries = 24;
constexpr std::uint32_t kMaxProbeSteps = 48;  // over all branches; a token takes about three

class Probe {
 public:
  explicit Probe(Workspace& work) : work_(work), cells_(work.table.cells()), reader_(work.scanner.reader()) {}

  // `entries` has room for kMaxEntries.
  bool dies(StackEntry* entries, StackEntry* top, Choice choice) {
    auto [match, action] = choice;
    for (; steps_ < kMaxProbeSteps && top < entries + kMaxEntries - 1; ++steps_) {
      if (action.is_shift()) {
        const ActionTable::Header& header = cells_.headers[action.target()];
        const std::uint32_t next = work_.scanner.skip_layout(reader_, header.layout, match.end);
        if (next >= work_.careful_from) return false;
        *++top = {action.target(), next, header.traits[next == match.end ? 0 : 1], 0};
        match = work_.scanner.scan(reader_, header.tokens, next);
        work_.scanner.note_reach(match.end);
      } else if (action.is_reduce()) {
        const Reducers::Reducer& reducer = work_.reducers[action.target()];
        if (reducer.length > top - entries) return false;
        StackEntry* const below = top - reducer.length;
        const std::uint32_t traits = work_.reducers.traits(action.target(), reducer, top);
        if (traits == TraitFilter::kRejected) return died_at(top->position);
        below[1] = {work_.table.row_after(below->row, reducer.nonterminal), top->position, traits, 0};
        cells_ = work_.table.cells();
        top = below + 1;
      } else if (action.kind() == Action::Kind::error) {
        return died_at(top->position);
      } else if (action.kind() == Action::Kind::test) {
        const ActionTable::Test test = work_.table.test(action);
        if (top == entries) return false;
        action = test.otherwise;
        if (!work_.guards.holds(reader_, verdicts_, test.guard, top->position, top[-1].position)) continue;
        top->row = test.passed;
      } else if (action.kind() == Action::Kind::sieve) {
        action = work_.table.sift(action, top->row, match.token_class, top->traits);
        continue;
      } else if (action.kind() == Action::Kind::fork && match.token_class != TokenClasses::kSeveral) {
        return all_die(entries, top, match, action);
      } else if (action.kind() != Action::Kind::unknown) {
        return false;
      }
      action = look_up(top->row, match.token_class);
    }
    return false;
  }

 private:
  [[gnu::always_inline]] Action look_up(std::uint32_t row, std::uint32_t token_class) {
    Action action = cells_.actions.column(token_class)[row];
    if (action == Action()) [[unlikely]] {
      action = work_.table.action(row, token_class);
      cells_ = work_.table.cells();
      reader_ = work_.scanner.reader();
    }
    return action;
  }

  // Each level of this recursion takes a step, so it is shallow.
  [[gnu::noinline]] bool all_die(const StackEntry* entries, const StackEntry* top, Match match, Action fork) {
    ++steps_;
    std::array<StackEntry, kMaxEntries> copy;
    return std::ranges::all_of(work_.table.choices(fork), [&](Action action) {
      return dies(copy.data(), std::copy(entries, top + 1, copy.data()) - 1, {match, action});
    });
  }

  bool died_at(std::uint32_t position) {
    work_.furthest_death = std::max(work_.furthest_death, position);
    return true;
  }

  Workspace& work_;
  ActionTable::Cells cells_;
  Scanner::Reader reader_;
  Guards::Verdicts verdicts_;
  std::uint32_t steps_ = 0;
};

}  // namespace

bool dies_soon(Workspace& work, Choice choice) {
  std::array<StackEntry, kMaxEntries> entries;
  const std::size_t count = std::min<std::size_t>(work.stack.size(), kCopiedEntries);
  // A copy of fixed size is quicker, and the stack's block is never smaller.
  std::memcpy(entries.data(), work.stack.end() - count, kCopiedEntries * sizeof(StackEntry));
  return Probe(work).dies(entries.data(), &entries[count - 1], choice);
}

}  // namespace coppice::internal
