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

// A failed parse tries this many filters as its cause.
constexpr std::size_t kMaxRejections = 200;

}  // namespace

Turn GraphParser::run(bool hand_back) {
  shifted_.clear();
  root_ = kNone;
  const std::uint32_t top = graph_.restart();
  if (work_.halts && graph_[top].position >= work_.careful_from) return Turn::failed;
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
    if (work_.halts && shifted_.front().position >= work_.careful_from) return Turn::failed;
    if (!hand_back && shifted_.size() > 1) ++work_.forks;
    const auto [next, arrival] = shifted_.front();
    if (hand_back && shifted_.size() == 1 && next < work_.careful_from && graph_.is_line(arrival.below)) {
      graph_.collapse(arrival.below, arrival.row, arrival.node);
      return Turn::handed_over;
    }
    begin_position(next);
    take_arrivals();
  }
}

Turn GraphParser::run_inside(const std::vector<Seed>& seeds, std::uint32_t stop, Doubts doubts) {
  shifted_.clear();
  root_ = kNone;
  doubts_ = doubts;
  stop_ = stop;
  const std::uint32_t bottom = graph_.restart();
  for (const auto [row, position] : seeds) {
    const ForestNode before{.start = kOutside, .end = position, .text_end = kOutside};
    shifted_.push_back({position, {row, bottom, append(forest_.nodes, before)}});
  }
  std::ranges::make_heap(shifted_, std::greater(), &Shifted::position);
  while (!shifted_.empty() && shifted_.front().position < stop) {
    begin_position(shifted_.front().position);
    take_arrivals();
    reduce_all();
    if (root_ != kNone) return Turn::accepted;
    shift_all();
  }
  return shifted_.empty() ? Turn::failed : Turn::paused;
}

std::vector<GraphParser::Arrival> GraphParser::last_arrivals() const {
  std::vector<Arrival> arrivals;
  for (const Shifted& shifted : shifted_) arrivals.push_back(shifted.arrival);
  return arrivals;
}

std::vector<const State*> GraphParser::states_before(std::uint32_t token) {
  begin_position(stop_);
  finder_.suppose(token);
  for (const Shifted& shifted : shifted_) arrive(shifted.arrival);
  reduce_all();
  std::vector<const State*> states = last_states();
  std::erase_if(states, [&](const State* state) { return state->shifts_of(token).empty(); });
  return states;
}

void GraphParser::begin_position(std::uint32_t position) {
  work_.budget.check_memory(bytes() + work_.tree.nodes.used_bytes() + work_.table.bytes() +
                            shifted_.size() * sizeof(Shifted));
  position_ = position;
  careful_ = position >= work_.careful_from;
  by_lookahead_ = work_.fast_paths.lookahead && !careful_;
  finder_.restart(position, careful_);
  tops_.clear();
  waiters_.clear();
  rejections_.clear();
  known_.clear();
}

void GraphParser::take_arrivals() {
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
    for (std::size_t i = 0; careful_ && arrival.node != kNone && i < tests.size(); ++i) {
      rejections_.push_back(
          {{work_.grammar.messages[work_.grammar.guards[tests[i].guard].message], position_, true},
           std::nullopt,
           {work_.table.row(tests[i].target), arrival.below, arrival.node}});
    }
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
  const TraitFilter::Part first{child.traits, child.is_empty()};
  const TraitFilter::Part others{node.traits, node.is_empty()};
  if (!forced) node.traits = work_.filter.prepend(step, first, others);
  if (node.traits == TraitFilter::kRejected) {
    if (!careful_ || production.excludes) return;
    const TraitFilter::Objection why = work_.filter.explain(step, first, others);
    rejections_.push_back({{why.message, why.after_child ? child.end : child.start}, move, {}});
    return;
  }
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
  if (work_.reducers.is_left_out(id)) {
    if (careful_) reject_left_out(production, below, phrase);
    return;
  }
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

void GraphParser::reject_left_out(const Production& production, std::uint32_t below,
                                  const ForestNode& phrase) {
  const Lowered& grammar = work_.grammar;
  const std::string name = production.type == kNoNode
                               ? "this alternative of " + grammar.nonterminals[production.nonterminal].name
                               : grammar.vocabulary.types[production.type].kind;
  rejections_.push_back({{name + " is left out of the grammar", phrase.start},
                         std::nullopt,
                         {work_.table.row_after(graph_[below].row, production.nonterminal), below,
                          append(forest_.nodes, phrase)}});
}

bool GraphParser::can_be_excluded(const ForestNode& phrase) const {
  return phrase.start != kOutside && phrase.start >= doubts_.exclusions_from &&
         work_.scanner.reach() < doubts_.exclusions_until;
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
  } else if (careful_) {
    const std::uint32_t message = work_.grammar.nonterminals[phrase.nonterminal].exclusion_message;
    rejections_.push_back({{work_.grammar.messages[message], start}, std::nullopt, phrase.arrival});
  }
}

void GraphParser::shift_all() {
  for (const std::uint32_t vertex : tops_) {
    const State& state = work_.table.state(graph_[vertex].row);
    if (state.shifts.empty()) continue;
    if (!by_lookahead_) finder_.look_for(graph_[vertex].row);
    work_.budget.spend(finder_.found().size());
    for (const auto [token, end] : finder_.found()) {
      for (const State::Shift& shift : state.shifts_of(token)) {
        const std::uint32_t layout = work_.grammar.terminals[shift.terminal].layout;
        const std::uint32_t first = leaf(shift.terminal, end, layout);
        push_shifted({work_.table.row_after(shift), vertex, first});
        if (doubts_.sure_layouts == 0) continue;
        const std::uint32_t second = leaf(shift.terminal, end, layout + doubts_.sure_layouts);
        if (forest_.nodes[second].end != forest_.nodes[first].end)
          push_shifted({work_.table.row_after(shift), vertex, second});
      }
    }
  }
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

std::optional<GraphParser::Objection> GraphParser::find_objection() {
  for (std::size_t i = 0; i < std::min(rejections_.size(), kMaxRejections); ++i) {
    const Rejection rejection = rejections_[i];
    tops_.clear();
    if (rejection.move) {
      move(*rejection.move, true);
    } else {
      arrive(rejection.arrival);
    }
    reduce_all();
    shift_all();
    if (root_ != kNone || !shifted_.empty()) return rejection.objection;
  }
  return std::nullopt;
}

}  // namespace coppice::internal
