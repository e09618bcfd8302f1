#include "tables/lookahead.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <map>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

std::uint32_t index_of(const std::vector<std::uint32_t>& items, std::uint32_t step) {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(items, step) - items.begin());
}

std::uint32_t shift_target(const State& state, const Lowered& grammar, std::uint32_t terminal) {
  const std::span<const State::Shift> shifts = state.shifts_of(grammar.terminals[terminal].token);
  return std::ranges::find(shifts, terminal, &State::Shift::terminal)->target;
}

}  // namespace

// The nodes are the productions, then the predictions.
Lookahead::Lookahead(const Lowered& grammar, bool use_filters)
    : grammar_(grammar), use_filters_(use_filters) {
  describe_rests();
  make_sets(size32(grammar.productions));
  for (const std::uint32_t at : grammar.child_steps) {
    const Step& step = grammar.steps[at];
    if (step.kind == Step::Kind::nonterminal)
      connect_child(at, step.production,
                    prediction(step, [](std::uint32_t production) { return production; }));
  }
  solve();
}

// The nodes are the items of each state, then the predictions.
Lookahead::Lookahead(const Lowered& grammar, bool use_filters, std::span<const State* const> states,
                     std::span<const std::vector<std::uint32_t>> items)
    : grammar_(grammar), use_filters_(use_filters) {
  describe_rests();
  std::uint32_t count = 0;
  for (std::size_t id = 0; id < states.size(); ++id) {
    first_node_.push_back(count);
    count += size32(items[id]);
  }
  make_sets(count);
  for (std::uint32_t id = 0; id < states.size(); ++id) connect_state(id, states, items);
  solve();
}

void Lookahead::describe_rests() {
  token_words_ = size32(grammar_.tokens) / 64 + 1;
  rests_.resize(grammar_.steps.size());
  // Marks of different rules never meet, so they are told apart only by what they do.
  std::map<std::pair<std::uint32_t, BitSet>, std::uint32_t> marks;
  std::map<std::uint32_t, std::vector<std::pair<std::uint32_t, std::uint32_t>>>
      labels_and_marks_by_nonterminal;
  for (const std::uint32_t at : grammar_.child_steps) {
    const Step& step = grammar_.steps[at];
    if (step.kind != Step::Kind::nonterminal) continue;
    Rest& rest = rests_[at] = grammar_.rest(at + 1);
    if (!use_filters_ || step.first_child_of == kNone || rest.nullable) continue;
    const auto [found, added] = marks.try_emplace({step.first_child_of, rest.first}, size32(marks));
    if (added) mark_tokens_.push_back(rest.first);
    labels_and_marks_by_nonterminal[step.id].emplace_back(step.first_child_of, found->second);
    rest.first = {};
    rest.first.insert(token_words_ * 64 + found->second);
  }
  words_ = token_words_ + (size32(marks) + 63) / 64;
  change_into_.resize(grammar_.productions.size(), kCopy);
  for (const auto& [nonterminal, labels_and_marks] : labels_and_marks_by_nonterminal) {
    for (const std::uint32_t id : grammar_.nonterminals[nonterminal].productions) {
      const BitSet& forbidding = grammar_.traits[grammar_.productions[id].traits].right;
      BitSet dropped;
      for (const auto& [label, mark] : labels_and_marks) {
        if (forbidding.contains(label)) dropped.insert(token_words_ * 64 + mark);
      }
      if (!dropped.empty()) change_into_[id] = append(changes_, Change{false, std::move(dropped)});
    }
  }
  change_after_.resize(grammar_.steps.size());
  for (const std::uint32_t at : grammar_.child_steps) {
    if (rests_[at].nullable) change_after_[at] = change_after(grammar_.steps[at], rests_[at].refused);
  }
}

std::uint32_t Lookahead::change_after(const Step& child, BitSet refused) {
  if (refused.empty()) return child.on_right_edge ? kCopy : kResolveMarks;
  for (std::uint32_t mark = 0; mark < mark_tokens_.size(); ++mark) {
    if (mark_tokens_[mark].without(refused).empty()) refused.insert(token_words_ * 64 + mark);
  }
  return append(changes_, Change{!child.on_right_edge, std::move(refused)});
}

void Lookahead::make_sets(std::uint32_t count) {
  sets_.resize(std::size_t{count} * words_);
  first_edge_.assign(count, kNone);
  sets_[0] = 1U << kEndToken;  // node 0 is the root production, or its first item
}

void Lookahead::connect_state(std::uint32_t id, std::span<const State* const> states,
                              std::span<const std::vector<std::uint32_t>> items) {
  const State& state = *states[id];
  const auto node = [&](std::uint32_t in, std::uint32_t step) {
    return first_node_[in] + index_of(items[in], step);
  };
  const auto first_item = [&](std::uint32_t production) {
    const std::uint32_t step = grammar_.productions[production].first_step;
    return std::ranges::binary_search(items[id], step) ? node(id, step) : kNone;
  };
  predictions_.clear();
  std::uint32_t item = first_node_[id];
  for (const std::uint32_t at : items[id]) {
    const Step& step = grammar_.steps[at];
    if (step.kind == Step::Kind::terminal) {
      connect(item, node(shift_target(state, grammar_, step.id), at + 1), kCopy);
    } else if (step.kind == Step::Kind::nonterminal) {
      connect(item, node(state.after(step.id), at + 1), kCopy);
      connect_child(at, item, prediction(step, first_item));
    } else if (step.kind == Step::Kind::guard && state.has_passed(step.id)) {
      connect(item, item + 1, kCopy);
    }
    ++item;
  }
  for (const State::Test& test : state.tests) {
    for (const std::uint32_t at : state.kernel) connect(node(id, at), node(test.target, at), kCopy);
  }
}

// What follows a child flows only to the productions that its label filter takes.
template <typename NodeOf>
std::uint32_t Lookahead::prediction(const Step& child, NodeOf node_of) {
  const std::uint32_t filter = use_filters_ ? child.label_filter : kNone;
  const auto [node, added] = predictions_.try_add({child.id, filter}, size32(first_edge_));
  if (!added) return node;
  first_edge_.push_back(kNone);
  sets_.resize(sets_.size() + words_);
  for (const std::uint32_t id : grammar_.nonterminals[child.id].productions) {
    if (grammar_.traits[grammar_.productions[id].traits].refused_by.contains(filter)) continue;
    if (const std::uint32_t item = node_of(id); item != kNone) connect(node, item, change_into_[id]);
  }
  return node;
}

void Lookahead::connect(std::uint32_t from, std::uint32_t to, std::uint32_t change) {
  first_edge_[from] = append(edges_, Edge{to, change, first_edge_[from]});
}

void Lookahead::connect_child(std::uint32_t step, std::uint32_t item, std::uint32_t prediction) {
  add(prediction, rests_[step].first.words());
  if (rests_[step].nullable) connect(item, prediction, change_after_[step]);
}

void Lookahead::solve() {
  std::deque<std::uint32_t> work;
  std::vector<bool> queued(first_edge_.size());
  for (std::uint32_t node = 0; node < queued.size(); ++node) {
    const std::span<const std::uint64_t> set(&sets_[std::size_t{node} * words_], words_);
    queued[node] = std::ranges::any_of(set, [](std::uint64_t word) { return word != 0; });
    if (queued[node]) work.push_back(node);
  }
  std::vector<std::uint64_t> set;
  for (; !work.empty(); work.pop_front()) {
    queued[work.front()] = false;
    for (std::uint32_t e = first_edge_[work.front()]; e != kNone; e = edges_[e].next) {
      const Edge& edge = edges_[e];
      load(work.front(), edge.change, set);
      if (add(edge.to, set) && !queued[edge.to]) {
        queued[edge.to] = true;
        work.push_back(edge.to);
      }
    }
  }
  edges_ = {};
  first_edge_ = {};
  rests_ = {};
}

void Lookahead::load(std::uint32_t node, std::uint32_t change, std::vector<std::uint64_t>& set) const {
  const std::uint64_t* const words = &sets_[std::size_t{node} * words_];
  const auto& [resolves_marks, dropped] = changes_[change];
  set.assign(words, words + (resolves_marks ? token_words_ : words_));
  for (std::size_t i = 0; resolves_marks && token_words_ + i < words_; ++i) {
    for (std::uint64_t marks = words[token_words_ + i]; marks != 0; marks &= marks - 1) {
      const auto& tokens = mark_tokens_[i * 64 + static_cast<std::size_t>(std::countr_zero(marks))].words();
      for (std::size_t k = 0; k < tokens.size(); ++k) set[k] |= tokens[k];
    }
  }
  for (std::size_t i = 0; i < std::min(set.size(), dropped.words().size()); ++i)
    set[i] &= ~dropped.words()[i];
}

bool Lookahead::add(std::uint32_t node, std::span<const std::uint64_t> set) {
  std::uint64_t* const words = &sets_[std::size_t{node} * words_];
  std::uint64_t added = 0;
  for (std::size_t i = 0; i < set.size(); ++i) {
    added |= set[i] & ~words[i];
    words[i] |= set[i];
  }
  return added != 0;
}

BitSet Lookahead::after(std::uint32_t step, std::uint32_t state, std::uint32_t index) const {
  std::vector<std::uint64_t> set;
  load(first_node_.empty() ? grammar_.steps[step].production : first_node_[state] + index, kResolveMarks,
       set);
  return BitSet(BitSet::Words(set.begin(), set.end()));
}

}  // namespace coppice::internal
