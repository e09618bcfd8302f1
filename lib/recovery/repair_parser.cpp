#include "recovery/repair_parser.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

namespace coppice::internal {
namespace {

// Before one token, more reductions than this that do not lower the stack are a thicket.
constexpr std::uint32_t kMaxIdleReductions = 64;
constexpr std::size_t kMaxWaysFromToken = 6;

template <typename T>
boost::container::small_vector<T, 4> copy_of(const std::vector<T>& few) {
  return {few.begin(), few.end()};
}

}  // namespace

Way RepairParser::restart() {
  moves_.clear();
  unsettled_.clear();
  excluded_.clear();
  Way way{states_.restart(), work_.stack.back().position, work_.leaf_end, work_.grammar.first_layout};
  for (std::size_t i = work_.tree.nodes.size(); i-- > 0;) {
    const FlatNode& node = work_.tree.nodes[i];
    if (node.type <= kErrorType || !work_.grammar.vocabulary.types[node.type].leaf || node.start >= node.end)
      continue;
    way.layout = work_.grammar.vocabulary.types[node.type].layout;
    break;
  }
  return way;
}

std::vector<Move> RepairParser::trail(const Way& way) const {
  std::vector<Move> moves;
  for (std::uint32_t i = way.trail; i != kNone; i = moves_[i].previous) moves.push_back(moves_[i]);
  std::ranges::reverse(moves);
  return moves;
}

void RepairParser::take_token(const Way& way, std::vector<Way>& out, bool waive_guards) {
  ++steps_;
  const State& here = state(way);
  // Copied, since a guard may ask the scanner too.
  for (const Match match :
       copy_of(work_.scanner.scan_all(work_.table.tokens(states_[way.top].row), way.position))) {
    for (const std::uint32_t token : copy_of(work_.scanner.classes().tokens(match.token_class))) {
      if (here.tokens.contains(token))
        feed(way, token, match.end, waive_guards ? Waiver::all_guards : Waiver::none, out);
    }
  }
}

void RepairParser::supply_token(const Way& way, std::uint32_t token, std::vector<Way>& out) {
  feed(way, token, kNone, Waiver::text_guards, out);  // the text says nothing about a token that is not in it
}

Way RepairParser::skip(Way way, std::uint32_t end) const {
  way.skipped_from = std::min(way.skipped_from, way.position);
  way.has_skipped = true;
  way.edits = static_cast<std::uint32_t>(Key{way.edits, kNone, way.position, end}.hash());
  way.leaf_end = end;
  way.position = after_layout(way.layout, end);
  return way;
}

// `end` is kNone for a token that is supplied.
void RepairParser::feed(const Way& first, std::uint32_t token, std::uint32_t end, Waiver waiver,
                        std::vector<Way>& out) {
  const StateMachine::NextToken next{work_.table.lone_class(token), first.position, waiver};
  const std::size_t most_ways = out.size() + kMaxWaysFromToken;
  boost::container::small_vector<std::uint64_t, kMaxIdleReductions> reached;  // the cell below, and the row
  std::uint32_t lowest = first.top;  // cells point only to lower numbers
  // Ways that may prove forbidden go last, or one might stand for an equal stack that is not.
  boost::container::small_vector<Way, 4> suspects;
  pending_.assign(1, first);
  for (std::size_t done = 0; reached.size() < kMaxIdleReductions && out.size() < most_ways; ++done) {
    if (done == pending_.size()) {
      if (suspects.empty()) return;
      pending_.insert(pending_.end(), suspects.begin(), suspects.end());
      suspects.clear();
    }
    Way way = pending_[done];
    const Action decided = states_.decide(way.top, {}, next);
    if (way.top != pending_[done].top) note(way, Move::Kind::pass_guard);
    if (decided == Action(Action::Kind::error)) continue;
    const bool is_fork = !decided.is_shift() && !decided.is_reduce();
    for (const Action action : is_fork ? work_.table.choices(decided) : std::span(&decided, 1)) {
      Way reduced = way;
      if (action.is_shift()) {
        shift(way, action.target(), end, out);
      } else if (action.target() == kRootProduction) {
        accept(out.emplace_back(way));
      } else if (work_.grammar.productions[action.target()].excludes) {
        exclude(way, action.target());
      } else if (reduce(reduced, action.target(), work_.reducers.is_left_out(action.target()))) {
        const std::uint32_t below = states_.below(reduced.top);
        const std::uint64_t place = std::uint64_t{below} << 32U | states_[reduced.top].row;
        if (below < lowest) reached.clear();
        lowest = std::min(lowest, below);
        if (std::ranges::find(reached, place) != reached.end()) continue;
        reached.push_back(place);
        may_be_forbidden(action.target()) ? suspects.push_back(reduced) : pending_.push_back(reduced);
      }
    }
  }
}

bool RepairParser::may_be_forbidden(std::uint32_t production) const {
  return work_.reducers.is_left_out(production) ||
         work_.grammar.nonterminals[work_.reducers[production].nonterminal].exclusion_order != kNone;
}

void RepairParser::exclude(const Way& way, std::uint32_t id) {
  if (states_.judge(way.top, id) == TraitFilter::kRejected) return;
  const Production& production = work_.grammar.productions[id];
  const std::uint32_t start = states_[states_.below(way.top, production.length)].position;
  unsettled_.push_back(
      {{production.nonterminal, start, states_[way.top].position, way.edits},
       std::uint64_t{~start} << 32U | work_.grammar.nonterminals[production.nonterminal].exclusion_order,
       way.trail});
}

std::uint32_t RepairParser::forbidden_from(const Way& way) {
  // An exclusion can depend only on shorter phrases, and on those of a lower order.
  std::ranges::sort(unsettled_, {}, &Excluded::order);
  for (const Excluded& match : unsettled_) {
    if (first_forbidden(match.trail) == kNone) excluded_.add(match.phrase);
  }
  unsettled_.clear();
  return first_forbidden(moves_[way.trail].previous);
}

// Among the moves since the last real leaf.
std::uint32_t RepairParser::first_forbidden(std::uint32_t trail) {
  if (excluded_.size() == 0 && !work_.reducers.leaves_any_out()) return kNone;
  std::uint32_t start = kNone;
  for (; trail != kNone && moves_[trail].kind != Move::Kind::shift;
       trail = moves_[trail].previous, ++steps_) {
    const Move& move = moves_[trail];
    if (move.kind != Move::Kind::reduce) continue;
    const Key phrase{work_.reducers[move.what].nonterminal, states_.start(move.top), move.entry.position,
                     move.edits};
    if (work_.reducers.is_left_out(move.what) || excluded_.find(phrase) != nullptr)
      start = std::min(start, phrase.b);
  }
  return start;
}

void RepairParser::shift(Way way, std::uint32_t row, std::uint32_t end, std::vector<Way>& out) {
  const Lowered& grammar = work_.grammar;
  const Terminal& terminal = grammar.terminals[grammar.steps[work_.table.state(row).kernel[0] - 1].id];
  way.layout = terminal.layout;
  if (end == kNone) {
    // It may stand before the next token, or after the last leaf, where its own layout may end sooner.
    const std::uint32_t late = after_layout(terminal.layout, way.position);
    const std::uint32_t early = way.leaf_end == 0 ? late : after_layout(terminal.layout, way.leaf_end);
    supply(out.emplace_back(way), row, terminal.missing_type, late);
    if (early < late) supply(out.emplace_back(way), row, terminal.missing_type, early);
    return;
  }
  settle_skipped(way);
  way.leaf_end = end;
  way.top = states_.shift(way.top, row, end);
  note(way, Move::Kind::shift, terminal.type, std::exchange(way.position, states_[way.top].position), end);
  out.push_back(way);
}

void RepairParser::supply(Way& way, std::uint32_t row, std::uint32_t type, std::uint32_t position) {
  settle_skipped(way);
  if (states_[way.top].position != position)
    way.top = states_.replace(way.top, states_[way.top].row, position);
  way.top = states_.push(way.top, row, position, 0);
  way.position = position;
  way.edits = static_cast<std::uint32_t>(Key{way.edits, type, position}.hash());
  note(way, Move::Kind::supply, type);
}

bool RepairParser::reduce(Way& way, std::uint32_t production, bool forced) {
  way.top = states_.reduce(way.top, production, forced);
  if (way.top != kNone) note(way, Move::Kind::reduce, production);
  return way.top != kNone;
}

void RepairParser::accept(Way& way) {
  settle_skipped(way);
  note(way, Move::Kind::accept);
  way.position = size32(work_.text) + 1;
}

void RepairParser::force(Way& way, std::uint32_t item, bool at_end) {
  const Step& step = work_.grammar.steps[item];
  const State& here = state(way);
  if (step.kind == Step::Kind::end) {
    step.production == kRootProduction ? accept(way) : static_cast<void>(reduce(way, step.production, true));
  } else if (step.kind == Step::Kind::guard) {
    if (here.has_passed(step.id)) return;
    way.top = states_.replace(
        way.top, work_.table.row(std::ranges::find(here.tests, step.id, &State::Test::guard)->target),
        states_[way.top].position);
    note(way, Move::Kind::pass_guard);
  } else {
    std::vector<std::uint32_t> first;
    yields_.list(item, 1, first);
    std::uint32_t type = kNoNode;
    std::uint32_t position = way.position;
    if (!first.empty() && work_.grammar.steps[first[0]].kind == Step::Kind::nonterminal) {
      type = work_.grammar.nonterminals[work_.grammar.steps[first[0]].id].missing_type;
    } else if (!first.empty()) {
      const Terminal& terminal = work_.grammar.terminals[work_.grammar.steps[first[0]].id];
      type = terminal.missing_type;
      way.layout = terminal.layout;
      if (!at_end && way.leaf_end != 0) position = after_layout(terminal.layout, way.leaf_end);
    }
    const std::uint32_t row =
        step.kind == Step::Kind::nonterminal
            ? work_.table.row_after(states_[way.top].row, step.id)
            : work_.table.row_after(*std::ranges::find(here.shifts, step.id, &State::Shift::terminal));
    supply(way, row, type, position);
  }
}

void RepairParser::settle_skipped(Way& way) {
  if (way.skipped_from == kNone) return;
  way.top = states_.replace(way.top, states_[way.top].row, way.position);
  note(way, Move::Kind::skip, kErrorType, std::exchange(way.skipped_from, kNone), way.leaf_end);
}

void RepairParser::note(Way& way, Move::Kind kind, std::uint32_t what, std::uint32_t start,
                        std::uint32_t end) {
  if (++steps_ % 4096 == 0) work_.budget.check_memory(2 * moves_.bytes() + work_.tree.nodes.bytes());
  way.trail = append(moves_, Move{kind, what, start, end, states_[way.top], way.top, way.edits, way.trail});
}

std::uint32_t RepairParser::after_layout(std::uint32_t layout, std::uint32_t position) const {
  return work_.scanner.skip_layout(work_.scanner.layout_query(layout), position);
}

}  // namespace coppice::internal
