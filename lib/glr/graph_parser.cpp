#include "glr/graph_parser.hpp"

#include <algorithm>
#include <functional>

namespace coppice::internal {
namespace {

// What has been made or found at this position. The fact shares the first number of its key.
enum Fact : std::uint32_t { kVertex, kLink, kStanding, kPhrase, kRest, kReading, kExcluded, kLeaf };

Key fact(Fact kind, std::uint32_t a, std::uint32_t b = 0, std::uint32_t c = 0, std::uint32_t d = 0) {
  return {a << 3U | kind, b, c, d};
}

}  // namespace

Turn GraphParser::parse_region(bool hand_back, std::uint32_t stop) {
  const std::uint32_t top = restart();
  if (graph_[top].position >= stop) return Turn::paused;
  begin_position(graph_[top].position);
  if (by_lookahead_) finder_.look_for(graph_[top].row);
  const std::uint32_t link = graph_[top].first_link;
  graph_[top].row = link == kNone
                        ? refine({graph_[top].row, top, kNone})
                        : refine({graph_[top].row, graph_.link(link).below, graph_.link(link).node});
  known_.try_add(fact(kVertex, 0, graph_[top].row), top);
  open(top);
  for (;;) {
    reduce_all();
    if (root_ != kNone) {
      graph_.finish_tree(root_);
      return Turn::accepted;
    }
    shift_all();
    if (shifted_.empty()) return Turn::failed;
    if (shifted_.front().position >= stop) return Turn::paused;
    if (!hand_back && shifted_.size() > 1) ++work_.forks;
    const Arrival arrival = shifted_.front().arrival;
    if (hand_back && shifted_.size() == 1 && graph_.is_line(arrival.below)) {
      graph_.collapse(arrival.below, arrival.row, arrival.node);
      return Turn::handed_over;
    }
    take_arrivals();
  }
}

std::uint32_t GraphParser::restart() {
  shifted_.clear();
  root_ = kNone;
  return graph_.restart();
}

void GraphParser::start_from(std::vector<Shifted> leaves) {
  shifted_ = std::move(leaves);
  std::ranges::make_heap(shifted_, std::greater(), &Shifted::position);
}

void GraphParser::begin_position(std::uint32_t position) {
  work_.budget.check_memory(bytes() + work_.tree.nodes.used_bytes() + work_.table.bytes() +
                            shifted_.size() * sizeof(Shifted));
  position_ = position;
  const bool exact = is_exact(position);
  by_lookahead_ = work_.fast_paths.lookahead && !exact;
  finder_.restart(position, exact);
  tops_.clear();
  waiters_.clear();
  known_.clear();
}

void GraphParser::take_arrivals() {
  begin_position(shifted_.front().position);
  arrivals_.clear();
  for (; !shifted_.empty() && shifted_.front().position == position_; shifted_.pop_back()) {
    std::ranges::pop_heap(shifted_, std::greater(), &Shifted::position);
    arrivals_.push_back(shifted_.back().arrival);
    if (by_lookahead_) finder_.look_for(arrivals_.back().row);
  }
  for (const Arrival& arrival : arrivals_) arrive(arrival);
}

// The row in which the arrival has passed all guards that hold.
std::uint32_t GraphParser::refine(Arrival arrival) {
  const std::uint32_t last_child = graph_[arrival.below].position;
  for (;;) {
    const std::vector<State::Test>& tests = work_.table.state(arrival.row).tests;
    const auto passed = std::ranges::find_if(tests, [&](const State::Test& test) {
      return allows(test.lookahead) && work_.guards.holds(test.guard, position_, last_child);
    });
    if (passed != tests.end()) {
      arrival.row = work_.table.row(passed->target);
      continue;
    }
    for (const State::Test& test : tests) on_failed_guard(test, arrival);
    return arrival.row;
  }
}

void GraphParser::arrive(Arrival arrival) {
  if (!known_.add(fact(kLink, 0, arrival.row, arrival.below, arrival.node))) return;
  const std::uint32_t row = refine(arrival);
  const auto [vertex, added] = known_.try_add(fact(kVertex, 0, row), graph_.size());
  if (added) graph_.add_vertex(row, position_);
  const std::uint32_t link = graph_.add_link(vertex, arrival.below, arrival.node);
  for (std::uint32_t i = graph_[vertex].first_waiter; i != kNone; i = waiters_[i].next) {
    moves_.push_back({waiters_[i].reduction, link});
  }
  if (added) open(vertex);
}

void GraphParser::open(std::uint32_t vertex) {
  tops_.push_back(vertex);
  for (const State::Reduction& reduction : work_.table.state(graph_[vertex].row).reductions) {
    if (!allows(reduction.lookahead)) continue;
    const Reduction begun{reduction.production, work_.grammar.productions[reduction.production].length,
                          kNone};
    if (begun.remaining == 0) {
      moves_.push_back({begun, vertex});
    } else {
      stand_on(vertex, begun);
    }
  }
}

void GraphParser::stand_on(std::uint32_t vertex, Reduction reduction) {
  for (std::uint32_t link = graph_.first_link(vertex); link != kNone; link = graph_.link(link).next) {
    moves_.push_back({reduction, link});
  }
  if (graph_[vertex].position == position_) {
    graph_[vertex].first_waiter = append(waiters_, Waiter{reduction, graph_[vertex].first_waiter});
  }
}

void GraphParser::reduce_all() {
  while (!moves_.empty() || !unsettled_.empty()) {
    work_.budget.spend(1);
    if (moves_.empty()) {
      settle_next();
    } else {
      const Move next = moves_.back();
      moves_.pop_back();
      move(next, false);
    }
  }
}

void GraphParser::move(Move move, bool forced) {
  const Reduction reduction = move.reduction;
  const Production& production = work_.grammar.productions[reduction.production];
  ForestNode node{
      .kind = ForestNode::Kind::rest, .start = position_, .end = position_, .text_end = position_};
  if (reduction.remaining == 0) {
    complete(reduction.production, move.link, node, {production.first_step});
    return;
  }
  const StackGraph::Link link = graph_.link(move.link);
  const ForestNode child = forest_.nodes[link.node];
  if (reduction.rest != kNone) node = forest_.nodes[reduction.rest];
  const std::uint32_t step = work_.grammar.child_steps[production.first_child + reduction.remaining - 1];
  if (!forced)
    node.traits =
        work_.filter.prepend(step, {child.traits, child.is_empty()}, {node.traits, node.is_empty()});
  if (node.traits == TraitFilter::kRejected) return on_filtered(move);
  if (node.is_empty() && !child.is_empty()) node.text_end = child.text_end;
  node.start = child.start;
  node.first = kNone;
  const Reading reading{step, link.node, reduction.rest};
  if (reduction.remaining == 1 || graph_[link.below].position == kOutside) {
    complete(reduction.production, link.below, node, reading);
    return;
  }
  const std::uint32_t rest = share(step, node, reading);
  if (known_.add(fact(kStanding, 0, link.below, rest)))
    stand_on(link.below, {reduction.production, reduction.remaining - 1, rest});
}

void GraphParser::complete(std::uint32_t id, std::uint32_t below, ForestNode phrase, Reading reading) {
  const Production& production = work_.grammar.productions[id];
  if (production.excludes) {
    known_.add(fact(kExcluded, production.nonterminal, phrase.start));
    return;
  }
  if (id == kRootProduction) {
    if (position_ != work_.text.size()) return;
    if (root_ == kNone) root_ = append(forest_.nodes, phrase);
    // Readings may differ in where the last leaf ends and its layout begins.
    forest_.nodes[root_].text_end = std::max(forest_.nodes[root_].text_end, phrase.text_end);
    forest_.add_reading(root_, reading);
    return;
  }
  phrase.kind = ForestNode::Kind::phrase;
  phrase.traits = work_.filter.finish(id, {phrase.traits, phrase.is_empty()});
  if (work_.reducers.is_left_out(id)) return on_left_out(id, below, phrase);
  const Arrival arrival{work_.table.row_after(graph_[below].row, production.nonterminal), below,
                        share(production.nonterminal, phrase, reading)};
  const std::uint32_t order = work_.grammar.nonterminals[production.nonterminal].exclusion_order;
  if (order == kNone || !can_be_excluded(phrase)) {
    arrive(arrival);
    return;
  }
  unsettled_.push_back({std::uint64_t{phrase.start} << 32U | ~order, production.nonterminal, arrival});
  std::ranges::push_heap(unsettled_, {}, &Unsettled::order);
}

// `symbol` is a phrase's nonterminal, or the step at which a rest begins.
std::uint32_t GraphParser::share(std::uint32_t symbol, const ForestNode& node, Reading reading) {
  const Fact kind = node.kind == ForestNode::Kind::phrase ? kPhrase : kRest;
  const auto [id, added] =
      known_.try_add(fact(kind, symbol, node.start, node.traits, node.text_end), size32(forest_.nodes));
  if (added) forest_.nodes.push_back(node);
  if (known_.add(fact(kReading, reading.step, id, reading.child, reading.rest)))
    forest_.add_reading(id, reading);
  return id;
}

// An exclusion can depend only on shorter phrases, and on those of a lower order.
void GraphParser::settle_next() {
  std::ranges::pop_heap(unsettled_, {}, &Unsettled::order);
  const Unsettled phrase = unsettled_.back();
  unsettled_.pop_back();
  const std::uint32_t start = forest_.nodes[phrase.arrival.node].start;
  if (known_.find(fact(kExcluded, phrase.nonterminal, start)) == nullptr) {
    arrive(phrase.arrival);
  } else {
    on_excluded(phrase.nonterminal, phrase.arrival);
  }
}

void GraphParser::shift_all() {
  for (const std::uint32_t vertex : tops_) {
    const State& state = work_.table.state(graph_[vertex].row);
    if (state.shifts.empty()) continue;
    if (!by_lookahead_) finder_.look_for(graph_[vertex].row);
    work_.budget.spend(finder_.found().size());
    for (const auto [token, end] : finder_.found()) {
      for (const State::Shift& way : state.shifts_of(token)) shift(way, vertex, end);
    }
  }
}

void GraphParser::shift(const State::Shift& shift, std::uint32_t vertex, std::uint32_t end) {
  push_shifted({work_.table.row_after(shift), vertex,
                leaf(shift.terminal, end, work_.grammar.terminals[shift.terminal].layout)});
}

std::uint32_t GraphParser::leaf(std::uint32_t terminal_id, std::uint32_t end, std::uint32_t layout) {
  const auto [id, added] = known_.try_add(fact(kLeaf, terminal_id, end, layout), size32(forest_.nodes));
  if (added) {
    const Terminal& terminal = work_.grammar.terminals[terminal_id];
    const std::uint32_t next = work_.scanner.skip_layout(work_.scanner.layout_query(layout), end);
    work_.scanner.note_reach(next);
    forest_.nodes.push_back({ForestNode::Kind::leaf, false, position_, next, end,
                             next == end ? terminal.traits : terminal.spaced_traits, terminal.type});
  }
  return id;
}

void GraphParser::push_shifted(Arrival arrival) {
  shifted_.push_back({forest_.nodes[arrival.node].end, arrival});
  std::ranges::push_heap(shifted_, std::greater(), &Shifted::position);
}

std::vector<const State*> GraphParser::last_states() {
  std::vector<const State*> states;
  for (const std::uint32_t vertex : tops_) states.push_back(&work_.table.state(graph_[vertex].row));
  return states;
}

}  // namespace coppice::internal
