#include "glr/trial.hpp"

#include <algorithm>
#include <boost/container/static_vector.hpp>

namespace coppice::internal {
namespace {

// Over all branches; a token takes about two. A short probe comes first, since following the winner is waste.
constexpr std::size_t kShortProbeCells = 10;
constexpr std::size_t kLongProbeCells = 80;
// Past these, sharing work in the graph stack pays.
constexpr std::size_t kMaxThreads = 16;
constexpr std::size_t kMaxRaceCells = 1000;

}  // namespace

std::optional<Choice> Trial::decide(Match match, Action fork) {
  if (match.token_class == TokenClasses::kSeveral) return race(match, fork);
  if (fork.value() >= favourites_.size()) favourites_.resize(fork.value() + 1);
  Action& favourite = favourites_[fork.value()];
  if (favourite == Action()) favourite = work_.table.choices(fork).back();
  if (work_.fast_paths.probes &&
      (probe(match, fork, favourite, kShortProbeCells) || probe(match, fork, favourite, kLongProbeCells)))
    return Choice{match, favourite};
  const std::optional<Choice> choice = race(match, fork);
  if (choice) favourite = choice->action;
  return choice;
}

// True if all ways but one die, which is then the favourite. That is followed only if another survives.
bool Trial::probe(Match match, Action fork, Action& favourite, std::size_t cells) {
  probe_cells_ = cells;
  Action survivor;
  for (const Action action : work_.table.choices(fork)) {
    if (action == favourite || dies_soon(states_.restart(), {match, action})) continue;
    if (survivor != Action()) return false;
    survivor = action;
  }
  if (survivor == Action()) return true;
  if (!dies_soon(states_.restart(), {match, favourite})) return false;
  favourite = survivor;
  return true;
}

// Each level of the recursion takes a cell, so it is shallow.
bool Trial::dies_soon(std::uint32_t top, Choice choice) {
  auto [match, action] = choice;
  for (std::uint32_t position = states_[top].position;;) {
    action = states_.advance(top, action, {match.token_class, position}, probe_cells_);
    if (!action.is_shift()) {
      if (action.kind() == Action::Kind::error)
        work_.furthest_death = std::max(work_.furthest_death, position);
      break;
    }
    top = states_.shift(top, action.target(), match.end);
    position = states_.newest().position;
    if (position >= horizon_) return false;
    Scanner::Reader reader = work_.scanner.reader();
    match = work_.scanner.scan(reader, work_.table.header(action.target()).tokens, position);
    work_.scanner.note_reach(match.end);
    action = work_.table.cells().actions.column(match.token_class)[action.target()];
  }
  if (action.kind() != Action::Kind::fork) return action.kind() == Action::Kind::error;
  const Match same = match;
  return same.token_class != TokenClasses::kSeveral &&
         std::ranges::all_of(work_.table.choices(action), [&](Action way) {
           return dies_soon(top, {same, way});
         });
}

std::optional<Choice> Trial::race(Match match, Action fork) {
  threads_.clear();
  if (!work_.fast_paths.races ||
      !branch({states_.restart(), work_.stack.back().position, 0, true, {match, {}}}, fork) ||
      threads_.empty())
    return std::nullopt;
  boost::container::static_vector<Choice, kMaxThreads> choices;
  for (Thread& thread : threads_) thread.origin = append(choices, thread.next);
  const auto differs = [&](const Thread& thread) { return thread.origin != threads_[0].origin; };
  while (std::any_of(threads_.begin(), threads_.end(), differs)) {
    Thread* const first = std::ranges::min_element(threads_, {}, &Thread::position);
    Thread thread = std::exchange(*first, threads_.back());
    threads_.pop_back();
    const Fate fate = advance(thread);
    if (fate == Fate::undecidable) return std::nullopt;
    if (fate == Fate::ended) continue;
    for (const Thread& other : threads_) {
      if (other.position == thread.position && states_.same(other.top, thread.top)) return std::nullopt;
    }
    threads_.push_back(thread);
  }
  work_.budget.spend(states_.size() / 4);
  return choices[threads_[0].origin];
}

// Adds a thread for each way on.
bool Trial::branch(Thread thread, Action fork) {
  if (thread.next.match.token_class == TokenClasses::kSeveral) {
    for (const Match match :
         work_.scanner.scan_all(work_.table.tokens(states_[thread.top].row), thread.position)) {
      if (match.token_class >= work_.scanner.classes().dense_limit() || threads_.size() > kMaxThreads)
        return false;
      thread.next = {match, {}};
      threads_.push_back(thread);
    }
  } else {
    for (const Action action : work_.table.choices(fork)) {
      thread.next.action = action;
      threads_.push_back(thread);
    }
  }
  return threads_.size() <= kMaxThreads;
}

// Takes the thread over one token.
Trial::Fate Trial::advance(Thread& thread) {
  // Past the end, all that are left have accepted.
  if (thread.position >= horizon_ || thread.position > work_.text.size()) return Fate::undecidable;
  if (!std::exchange(thread.scanned, true))
    thread.next = {work_.scanner.scan(work_.table.header(states_[thread.top].row).tokens, thread.position),
                   {}};
  const Match match = thread.next.match;
  work_.scanner.note_reach(match.end);
  const Action action =
      states_.advance(thread.top, thread.next.action, {match.token_class, thread.position}, kMaxRaceCells);
  if (action.is_shift()) {
    thread.top = states_.shift(thread.top, action.target(), match.end);
    thread.position = states_[thread.top].position;
    work_.scanner.note_reach(thread.position);
    thread.scanned = false;
    return Fate::shifted;
  }
  if (action.kind() == Action::Kind::accept) {
    ++thread.position;
    return Fate::shifted;
  }
  const bool has_ended =
      action.kind() == Action::Kind::error || (action.kind() == Action::Kind::fork && branch(thread, action));
  return has_ended ? Fate::ended : Fate::undecidable;
}

}  // namespace coppice::internal
