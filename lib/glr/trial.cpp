#include "glr/trial.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// Past these, sharing work in the graph stack pays.
constexpr std::size_t kMaxThreads = 16;
constexpr std::size_t kMaxCells = 1000;

}  // namespace

std::optional<Choice> Trial::decide(Match match, Action fork) {
  if (match.token_class == TokenClasses::kSeveral) return race(match, fork);
  if (const std::optional<Choice> choice = probe(match, fork)) return choice;
  const std::optional<Choice> choice = race(match, fork);
  const std::span<Action> actions = work_.table.choices(fork);
  if (choice) std::swap(*std::ranges::find(actions, choice->action), actions.back());
  return choice;
}

// The last winner of a fork stands last, and is probed only if another way survives.
std::optional<Choice> Trial::probe(Match match, Action fork) {
  const std::span<Action> actions = work_.table.choices(fork);
  Action* survivor = nullptr;
  for (Action& action : actions) {
    if (survivor == nullptr && &action == &actions.back()) return Choice{match, action};
    if (dies_soon(work_, {match, action})) continue;
    if (survivor != nullptr) return std::nullopt;
    survivor = &action;
  }
  std::swap(*survivor, actions.back());
  return Choice{match, actions.back()};
}

// Runs all ways side by side.
std::optional<Choice> Trial::race(Match match, Action fork) {
  threads_.clear();
  choices_.clear();
  if (!branch({cells_.restart(), work_.stack.back().position, 0, true, {match, {}}}, fork) ||
      threads_.empty())
    return std::nullopt;
  for (Thread& thread : threads_) thread.origin = append(choices_, thread.next);
  const auto differs = [&](const Thread& thread) { return thread.origin != threads_[0].origin; };
  while (std::any_of(threads_.begin(), threads_.end(), differs)) {
    Thread* const first = std::ranges::min_element(threads_, {}, &Thread::position);
    Thread thread = std::exchange(*first, threads_.back());
    threads_.pop_back();
    const Fate fate = thread.position >= work_.careful_from ? Fate::undecidable : advance(thread);
    if (fate == Fate::undecidable) return std::nullopt;
    if (fate == Fate::ended) continue;
    for (const Thread& other : threads_) {
      if (other.position == thread.position && cells_.same(other.top, thread.top)) return std::nullopt;
    }
    threads_.push_back(thread);
  }
  work_.budget.spend(cells_.size() / 4);
  return choices_[threads_[0].origin];
}

// Adds a thread for each way on.
bool Trial::branch(Thread thread, Action fork) {
  if (thread.next.match.token_class == TokenClasses::kSeveral) {
    for (const Match match :
         work_.scanner.scan_all(work_.table.tokens(cells_[thread.top].row), thread.position)) {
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
  ActionTable& table = work_.table;
  if (thread.position > work_.text.size()) return Fate::undecidable;  // all that are left have accepted
  if (!thread.scanned)
    thread.next = {work_.scanner.scan(table.header(cells_[thread.top].row).tokens, thread.position), {}};
  thread.scanned = true;
  const Match match = thread.next.match;
  work_.scanner.note_reach(match.end);
  for (Action action = thread.next.action; cells_.size() < kMaxCells;) {
    if (action.is_shift()) {
      const ActionTable::Header header = table.header(action.target());
      thread.position = work_.scanner.skip_layout(header.layout, match.end);
      const std::uint32_t traits = header.traits[thread.position == match.end ? 0 : 1];
      thread.top = cells_.push(thread.top, action.target(), thread.position, traits);
      work_.scanner.note_reach(thread.position);
      thread.scanned = false;
      return Fate::shifted;
    }
    if (action.is_reduce()) {
      thread.top = cells_.reduce(thread.top, action.target());
      if (thread.top == kNone) return Fate::ended;
      action = table.action(cells_[thread.top].row, match.token_class);
      continue;
    }
    const StackEntry top = cells_[thread.top];
    switch (action.kind()) {
      case Action::Kind::unknown:
        action = table.action(top.row, match.token_class);
        break;
      case Action::Kind::sieve:
        action = table.sift(action, top.row, match.token_class, top.traits);
        break;
      case Action::Kind::test: {
        const ActionTable::Test test = table.test(action);
        action = test.otherwise;
        if (!work_.guards.holds(test.guard.id, thread.position, cells_.start(thread.top))) break;
        thread.top = cells_.with_row(thread.top, test.passed);
        action = table.action(test.passed, match.token_class);
        break;
      }
      case Action::Kind::fork:
        return branch(thread, action) ? Fate::ended : Fate::undecidable;
      case Action::Kind::accept:
        ++thread.position;
        return Fate::shifted;
      case Action::Kind::error:
        return Fate::ended;
      default:
        return Fate::undecidable;
    }
  }
  return Fate::undecidable;
}

}  // namespace coppice::internal
