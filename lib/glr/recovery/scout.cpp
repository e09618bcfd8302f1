#include "glr/recovery/scout.hpp"

#include <algorithm>

namespace coppice::internal {
namespace {

// Before one token, more reductions than this that do not lower the stack are a thicket.
constexpr std::uint32_t kMaxIdleReductions = 64;
constexpr std::size_t kMaxWaysFromToken = 6;

}  // namespace

Way Scout::restart() {
  moves_.clear();
  Way way{cells_.restart(), work_.stack.back().position, work_.leaf_end, work_.grammar.first_layout};
  for (std::size_t i = work_.tree.nodes.size(); i-- > 0;) {
    const FlatNode& node = work_.tree.nodes[i];
    if (node.type <= kErrorType || !work_.grammar.vocabulary.types[node.type].leaf || node.start >= node.end)
      continue;
    way.layout = work_.grammar.vocabulary.types[node.type].layout;
    break;
  }
  return way;
}

std::vector<Move> Scout::trail(const Way& way) const {
  std::vector<Move> moves;
  for (std::uint32_t i = way.trail; i != kNone; i = moves_[i].previous) moves.push_back(moves_[i]);
  std::ranges::reverse(moves);
  return moves;
}

void Scout::take_token(const Way& way, std::vector<Way>& out, bool waive_guards) {
  ++steps_;
  const State& here = state(way);
  // Copied, since a guard may ask the scanner too.
  for (const Match match :
       std::vector(work_.scanner.scan_all(work_.table.tokens(cells_[way.top].row), way.position))) {
    for (const std::uint32_t token : std::vector(work_.scanner.classes().tokens(match.token_class))) {
      if (here.tokens.contains(token)) feed(way, {token, match.end, waive_guards}, out);
    }
  }
}

void Scout::supply_token(const Way& way, std::uint32_t token, std::vector<Way>& out) {
  feed(way, {token, kNone, false}, out);
}

Way Scout::skip(Way way, std::uint32_t end) const {
  way.skipped_from = std::min(way.skipped_from, way.position);
  way.has_skipped = true;
  way.leaf_end = end;
  way.position = after_layout(way.layout, end);
  return way;
}

void Scout::feed(const Way& first, Lookahead next, std::vector<Way>& out) {
  pending_.assign(1, first);
  reached_.clear();
  const std::size_t most_ways = out.size() + kMaxWaysFromToken;
  std::uint32_t lowest = first.top;  // cells point only to lower numbers
  for (std::size_t done = 0;
       done < pending_.size() && reached_.size() < kMaxIdleReductions && out.size() < most_ways; ++done) {
    Way way = pending_[done];
    pass_guards(way, next);
    for (const State::Shift& shift : state(way).shifts_of(next.token)) this->shift(way, shift, next.end, out);
    for (const State::Reduction& reduction : state(way).reductions) {
      if (work_.grammar.productions[reduction.production].excludes ||
          !reduction.lookahead.contains(next.token))
        continue;
      Way reduced = way;
      if (reduction.production == kRootProduction) {
        accept(out.emplace_back(way));
      } else if (reduce(reduced, reduction.production, work_.reducers.is_left_out(reduction.production))) {
        const std::pair place(cells_.below(reduced.top), cells_[reduced.top].row);
        if (place.first < lowest) reached_.clear();
        lowest = std::min(lowest, place.first);
        if (std::ranges::find(reached_, place) != reached_.end()) continue;
        reached_.push_back(place);
        pending_.push_back(reduced);
      }
    }
  }
}

// The text says nothing about a token that is not in it. Columns count from before any skipped text.
void Scout::pass_guards(Way& way, Lookahead next) {
  for (;;) {
    const std::vector<State::Test>& tests = state(way).tests;
    const auto passed = std::ranges::find_if(tests, [&](const State::Test& test) {
      if (!test.lookahead.contains(next.token)) return false;
      const bool is_text = work_.grammar.guards[test.guard].kind == Guard::Kind::text;
      if (next.waives_guards || (is_text && next.end == kNone)) return true;
      const bool at_token = is_text || way.position == work_.text.size();
      return work_.guards.holds(test.guard, at_token ? way.position : cells_[way.top].position,
                                cells_.start(way.top));
    });
    if (passed == tests.end()) return;
    way.top = cells_.with_row(way.top, work_.table.row(passed->target));
    note(way, Move::Kind::pass_guard);
  }
}

void Scout::shift(Way way, const State::Shift& shift, std::uint32_t end, std::vector<Way>& out) {
  const Terminal& terminal = work_.grammar.terminals[shift.terminal];
  const std::uint32_t row = work_.table.row_after(shift);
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
  const std::uint32_t start = way.position;
  way.leaf_end = end;
  way.position = after_layout(terminal.layout, end);
  way.top =
      cells_.push(way.top, row, way.position, way.position == end ? terminal.traits : terminal.spaced_traits);
  note(way, Move::Kind::shift, terminal.type, start, end);
  out.push_back(way);
}

void Scout::supply(Way& way, std::uint32_t row, std::uint32_t type, std::uint32_t position) {
  settle_skipped(way);
  const StackEntry top = cells_[way.top];
  if (top.position != position) way.top = cells_.push(cells_.below(way.top), top.row, position, top.traits);
  way.top = cells_.push(way.top, row, position, 0);
  way.position = position;
  note(way, Move::Kind::supply, type);
}

bool Scout::reduce(Way& way, std::uint32_t production, bool forced) {
  way.top = cells_.reduce(way.top, production, forced);
  if (way.top != kNone) note(way, Move::Kind::reduce, production);
  return way.top != kNone;
}

void Scout::accept(Way& way) {
  settle_skipped(way);
  note(way, Move::Kind::accept);
  way.position = size32(work_.text) + 1;
}

void Scout::force(Way& way, std::uint32_t item, bool at_end) {
  const Step& step = work_.grammar.steps[item];
  const State& here = state(way);
  if (step.kind == Step::Kind::end) {
    step.production == kRootProduction ? accept(way) : static_cast<void>(reduce(way, step.production, true));
  } else if (step.kind == Step::Kind::guard) {
    if (here.has_passed(step.id)) return;
    way.top = cells_.with_row(
        way.top, work_.table.row(std::ranges::find(here.tests, step.id, &State::Test::guard)->target));
    note(way, Move::Kind::pass_guard);
  } else {
    std::vector<std::uint32_t> first;
    stand_ins_.list(item, 1, first);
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
            ? work_.table.row_after(cells_[way.top].row, step.id)
            : work_.table.row_after(*std::ranges::find(here.shifts, step.id, &State::Shift::terminal));
    supply(way, row, type, position);
  }
}

void Scout::settle_skipped(Way& way) {
  if (way.skipped_from == kNone) return;
  const StackEntry top = cells_[way.top];
  way.top = cells_.push(cells_.below(way.top), top.row, way.position, top.traits);
  note(way, Move::Kind::skip, kErrorType, std::exchange(way.skipped_from, kNone), way.leaf_end);
}

void Scout::note(Way& way, Move::Kind kind, std::uint32_t what, std::uint32_t start, std::uint32_t end) {
  if (++steps_ % 4096 == 0) work_.budget.check_memory(2 * moves_.bytes() + work_.tree.nodes.bytes());
  way.trail = append(moves_, Move{kind, what, start, end, cells_[way.top], way.trail});
}

std::uint32_t Scout::after_layout(std::uint32_t layout, std::uint32_t position) const {
  return work_.scanner.skip_layout(work_.scanner.layout_query(layout), position);
}

}  // namespace coppice::internal
