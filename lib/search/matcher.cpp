// A backtracking match of a tree against a chart. A state is a place among some node's children and a
// position in the pattern; the ways on from it are stacked, so that nothing recurses.
#include "search/matcher.hpp"

#include <algorithm>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

class Matcher {
 public:
  Matcher(const SearchPattern& pattern, const FlatTree& tree, std::string_view text, Budget& budget)
      : pattern_(pattern),
        chart_(pattern.chart()),
        kinds_(pattern.kinds()),
        tree_(tree),
        text_(text),
        budget_(budget),
        captures_(kinds_, tree, text, budget) {}

  std::vector<FoundMatch> run(std::uint32_t top) {
    const bool is_one_hole = chart_.run_end == 1 && chart_.size() == 1 && chart_.positions[0].hole != kNone;
    const bool has_runs = chart_.run_end > 0 && !is_one_hole;
    std::vector<std::uint8_t> is_candidate(kinds_.size());
    for (std::uint32_t type = kErrorType + 1; type < kinds_.size(); ++type) {
      const Chart::Edge* const edge = chart_.edge(0, kinds_.of(type), chart_.size());
      is_candidate[type] = (is_one_hole ? kinds_.is_named(type) : edge != nullptr && edge->is_root) ? 1 : 0;
    }
    // What is shared lies elsewhere in the array.
    const bool is_range = top != kNone && !tree_.has_references;
    const TextSpan within =
        top == kNone ? TextSpan{0, kNone} : TextSpan{tree_.nodes[top].start, tree_.nodes[top].end};
    const std::uint32_t end = is_range ? top + 1 : size32(tree_.nodes);
    for (std::uint32_t index = is_range ? top - tree_.nodes[top].size : 0; index < end; ++index) {
      const FlatNode& node = tree_.nodes[index];
      if (node.start < within.start || node.end > within.end) continue;
      if (is_candidate[node.type] != 0 && has_leaf(node)) match_node(index);
      if (has_runs && node.size > 0 && node.type >= kRootType) match_runs(index);
    }
    const auto key = [](const FoundMatch& match) {
      return std::pair(match.whole.span.start, ~match.whole.span.end);
    };
    std::ranges::stable_sort(found_, {}, key);
    found_.erase(std::unique(found_.begin(), found_.end(),
                             [&](const auto& a, const auto& b) { return key(a) == key(b); }),
                 found_.end());
    return std::move(found_);
  }

 private:
  // The children of one node, in nodes_. Frame 0 holds the match, and may be left before its end.
  struct Frame {
    std::uint32_t node = kNone;
    std::uint32_t kind = kNone;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t position = 0;  // at which it was entered
    std::uint32_t parent = kNone;
    std::uint32_t resume = 0;     // among the parent's children
    std::uint32_t limit = kNone;  // the furthest position at which it can be left
  };

  struct Binding {
    std::uint32_t hole;
    std::uint32_t begin;  // in nodes_
    std::uint32_t end;
    std::uint32_t previous;
    bool shares_before = false;
    bool shares_after = false;
  };

  struct State {
    std::uint32_t frame = 0;
    std::uint32_t next = 0;  // in nodes_
    std::uint32_t position = 0;
    std::uint32_t binding = kNone;    // the latest
    std::uint32_t run_begin = kNone;  // while the hole at `position` takes items
  };

  void match_node(std::uint32_t index) {
    nodes_.assign(1, index);
    is_run_ = false;
    goal_ = chart_.size();
    solve({.begin = 0, .end = 1});
  }

  void match_runs(std::uint32_t parent) {
    nodes_.clear();
    kinds_.list_children(tree_, text_, parent, nodes_);
    const std::uint32_t count = size32(nodes_);
    is_run_ = true;
    goal_ = chart_.run_end;
    for (std::uint32_t first = 0; first < count; ++first) {
      nodes_.resize(count);
      if (chart_.positions[0].is_item || kind_at(first) == kAmbiguityType ||
          !chart_.edges(0, kind_at(first)).empty())
        solve({parent, kinds_.of(tree_.nodes[parent].type), first, count});
    }
  }

  void solve(Frame top) {
    frames_.assign(1, top);
    bindings_.clear();
    for (states_.assign(1, {.next = top.begin}); !states_.empty();) {
      const State state = states_.back();
      states_.pop_back();
      budget_.spend(1);
      budget_.check_memory(2 * (nodes_.size() * sizeof nodes_[0] + frames_.size() * sizeof(Frame) +
                                bindings_.size() * sizeof(Binding)));
      if (state.frame == 0 && state.position == goal_) {
        if (state.next > top.begin && is_whole_run(top.begin, state.next)) return record(state);
        continue;
      }
      const std::size_t first = states_.size();
      state.run_begin == kNone ? step(state) : continue_run(state);
      std::reverse(states_.begin() + static_cast<std::ptrdiff_t>(first), states_.end());
    }
  }

  // Stacks the ways on, the likeliest first.
  void step(const State& state) {
    const Frame frame = frames_[state.frame];
    const bool has_child = state.next < frame.end;
    if (state.position < goal_) {
      // With `$A` and `$$$B` on two lines, A is the first statement of a block, and not the block.
      const std::span<const Chart::Edge> edges =
          chart_.edges(state.position, has_child ? kind_at(state.next) : kNone);
      const bool enters_first = !edges.empty() && edges.back().end > state.position + 1;
      if (enters_first) take_child(state, frame);
      if (chart_.positions[state.position].hole != kNone) start_hole(state, frame);
      if (has_child && !enters_first) take_child(state, frame);
      if (state.frame > 0 || is_run_) skip_in_pattern(state, frame);
      if (has_child && state.frame > 0) share_brackets(state, frame);
    }
    if (has_child) {
      skip_in_tree(state, frame);
    } else if (state.frame > 0 && may_close(frame, state.position)) {
      states_.push_back({frame.parent, frame.resume, state.position, state.binding});
    }
  }

  [[nodiscard]] bool may_close(const Frame& frame, std::uint32_t position) const {
    if (tree_.nodes[frame.node].type == kReadingType) return true;
    const Chart::Edge* const edge = chart_.edge(frame.position, frame.kind, position);
    return edge != nullptr && (!is_item_of_run(frame.parent) || edge->is_item);
  }

  [[nodiscard]] bool is_item_of_run(std::uint32_t frame) const { return is_run_ && frame == 0; }

  void take_child(const State& state, const Frame& frame) {
    const std::uint32_t index = nodes_[state.next];
    const FlatNode& node = tree_.nodes[index];
    const std::uint32_t kind = kind_at(state.next);
    if (kind == kAmbiguityType) {
      for_each_sibling(tree_, siblings_under(tree_, index),
                       [&](std::uint32_t reading) { enter(state, reading, frame.kind, frame.limit); });
    } else if (!kinds_.is_leaf(kind)) {
      // Later children need positions too, or `$A + $B` would go down a whole sum from each of its nodes.
      const FlatNode& last = tree_.nodes[nodes_[frame.end - 1]];
      const bool is_followed = state.frame > 0 && state.next + 1 < frame.end && has_leaf(last) &&
                               !kinds_.is_separator(kinds_.of(last.type));
      const std::span<const Chart::Edge> edges = chart_.edges(state.position, kind);
      const auto beyond =
          std::ranges::upper_bound(edges, frame.limit - (is_followed ? 1 : 0), {}, &Chart::Edge::end);
      if (has_leaf(node) && beyond != edges.begin()) enter(state, index, kind, std::prev(beyond)->end);
    } else {
      for (const Chart::Edge& edge : chart_.edges(state.position, kind)) {
        const TextSpan span{chart_.positions[state.position].byte, edge.last_byte};
        if ((kinds_.is_literal(kind) || captures_.text_of(node) == chart_.text_of(span)) &&
            (!is_item_of_run(state.frame) || edge.is_item))
          states_.push_back({state.frame, state.next + 1, edge.end, state.binding});
      }
    }
  }

  void enter(const State& state, std::uint32_t index, std::uint32_t kind, std::uint32_t limit) {
    // A forest may have cycles.
    for (std::uint32_t above = state.frame;
         tree_.has_references && above != 0 && frames_[above].position == state.position;
         above = frames_[above].parent) {
      if (frames_[above].node == index) return;
    }
    const std::uint32_t begin = list_children(index);
    frames_.push_back(
        {index, kind, begin, size32(nodes_), state.position, state.frame, state.next + 1, limit});
    states_.push_back({size32(frames_) - 1, begin, state.position, state.binding});
  }

  std::uint32_t list_children(std::uint32_t index) {
    const std::uint32_t begin = size32(nodes_);
    kinds_.list_children(tree_, text_, index, nodes_);
    budget_.spend((nodes_.size() - begin) / 8);
    return begin;
  }

  // Nothing else would end a list hole at the end of the pattern, or before another on a later line.
  [[nodiscard]] bool is_greedy(const State& state) const {
    const std::uint32_t after = state.position + 1;
    if (after == goal_) return state.frame == 0;
    return chart_.positions[after].is_run &&
           has_line_break(
               chart_.text_of({chart_.positions[state.position].byte, chart_.positions[after].byte}));
  }

  void start_hole(const State& state, const Frame& frame) {
    const Chart::Position& own = chart_.positions[state.position];
    if (is_item_of_run(state.frame) && !own.is_item) return;
    if (own.takes_literals) return take_contents(state, frame);
    const std::uint32_t after = state.position + 1;
    const bool can_take = state.next < frame.end && fits(own.hole, nodes_[state.next]);
    const State taken{state.frame, state.next + 1, after, state.binding};
    if (can_take && !own.is_run && !is_item_before_phrase(state, frame))
      bind(taken, {own.hole, state.next, state.next + 1, state.binding});
    if (can_take && state.frame > 0 && literal_at(after) == kinds_.semicolon() && is_in_header(state, frame))
      share_terminator(state, own.hole);
    if (!own.is_run) return;

    const Binding empty{own.hole, state.next, state.next, state.binding};
    if (!can_take || !is_greedy(state)) bind({state.frame, state.next, after, state.binding}, empty);
    if (can_take) states_.push_back({state.frame, state.next + 1, state.position, state.binding, state.next});
    if (is_dispensable(after, state, frame) && after < goal_)
      bind({state.frame, state.next, after + 1, state.binding}, empty);
  }

  // Whether the hole would take a whole statement, where it is meant as the start of the next.
  [[nodiscard]] bool is_item_before_phrase(const State& state, const Frame& frame) const {
    const Chart::Position& own = chart_.positions[state.position];
    return own.begins_phrase && pattern_.kinds_of(own.hole).empty() && state.next + 1 < frame.end &&
           (state.frame == 0 || frame.position < state.position || kinds_.is_container(frame.kind)) &&
           is_closed(tree_.nodes[nodes_[state.next]]) && kinds_.is_named(kind_at(state.next + 1)) &&
           tree_.nodes[nodes_[state.next]].field == tree_.nodes[nodes_[state.next + 1]].field;
  }

  [[nodiscard]] bool is_closed(const FlatNode& node) const {
    return captures_.text_of(node).ends_with(';') || captures_.text_of(node).ends_with(':') ||
           captures_.text_of(node).ends_with('}');
  }

  // Whether a `;` that separates no items comes soon after this child.
  [[nodiscard]] bool is_in_header(const State& state, const Frame& frame) const {
    if (kinds_.separates(kinds_.semicolon(), frame.kind)) return false;
    for (std::uint32_t next = state.next + 1; next < std::min(frame.end - 1, state.next + 3); ++next) {
      if (kind_at(next) == kinds_.semicolon()) return true;
    }
    return false;
  }

  void take_contents(const State& state, const Frame& frame) {
    std::uint32_t end = state.next;
    while (end < frame.end && kind_at(end) != literal_at(state.position + 1)) ++end;
    bind({state.frame, end, state.position + 1, state.binding},
         {chart_.positions[state.position].hole, state.next, end, state.binding});
  }

  void continue_run(const State& state) {
    const Frame frame = frames_[state.frame];
    const std::uint32_t hole = chart_.positions[state.position].hole;
    std::uint32_t item = state.next;
    while (item < frame.end && kinds_.is_separator(kind_at(item))) ++item;
    // A block of statements is the whole of its list: an `else` after it is no further item.
    const bool is_whole_list = item == state.next && item < frame.end &&
                               kinds_.is_container(kind_at(item - 1)) &&
                               tree_.nodes[nodes_[item - 1]].field != tree_.nodes[nodes_[item]].field;
    const bool goes_on = item < frame.end && !is_whole_list && fits(hole, nodes_[item]);
    if (!goes_on || !is_greedy(state)) {
      bind({state.frame, state.next, state.position + 1, state.binding},
           {hole, state.run_begin, state.next, state.binding});
    }
    if (goes_on) states_.push_back({state.frame, item + 1, state.position, state.binding, state.run_begin});
  }

  // `for ($I; …)`, where the tree gives the semicolon to a declaration.
  void share_terminator(const State& state, std::uint32_t hole) {
    const std::uint32_t begin = list_children(nodes_[state.next]);
    if (nodes_.size() < begin + 2 || kind_at(size32(nodes_) - 1) != kinds_.semicolon()) return;
    bind({state.frame, state.next + 1, state.position + 2, state.binding},
         {hole, begin, size32(nodes_) - 1, state.binding, false, true});
  }

  // `f($A)`, where the tree gives the brackets to the only argument.
  void share_brackets(const State& state, const Frame& frame) {
    const std::uint32_t at = state.position;
    if (at + 2 >= goal_ || chart_.positions[at + 1].hole == kNone || !is_owned(at, frame) ||
        kinds_.is_separator(literal_at(at)) || !fits(chart_.positions[at + 1].hole, nodes_[state.next]))
      return;
    const std::uint32_t begin = list_children(nodes_[state.next]);
    const std::uint32_t last = size32(nodes_) - 1;
    if (nodes_.size() < begin + 3 || kind_at(begin) != literal_at(at) || kind_at(last) != literal_at(at + 2))
      return;
    bind({state.frame, state.next + 1, at + 3, state.binding},
         {chart_.positions[at + 1].hole, begin + 1, last, state.binding, true, true});
  }

  // A separator after the last item, or one that an empty list hole takes along.
  void skip_in_pattern(const State& state, const Frame& frame) {
    const std::uint32_t at = state.position;
    if (!is_dispensable(at, state, frame)) return;
    if (at + 1 < goal_ && chart_.positions[at + 1].is_run) {
      bind({state.frame, state.next, at + 2, state.binding},
           {chart_.positions[at + 1].hole, state.next, state.next, state.binding});
    }
    const bool is_optional = literal_at(at) == kinds_.semicolon() && state.next < frame.end &&
                             kind_at(state.next) != kinds_.semicolon() && state.next > frame.begin;
    if (is_optional || (state.frame > 0 && ends_list(state.next, frame)))
      states_.push_back({state.frame, state.next, at + 1, state.binding});
  }

  // Whether the pattern has a separator here that the tree may lack.
  [[nodiscard]] bool is_dispensable(std::uint32_t at, const State& state, const Frame& frame) const {
    const std::uint32_t kind = literal_at(at);
    if (!kinds_.is_separator(kind) || frame.kind == kNone || !kinds_.separates(kind, frame.kind))
      return false;
    return kind == kinds_.semicolon() || is_item_of_run(state.frame) || is_owned(at, frame);
  }

  // An empty node, a separator after the last item, or brackets that the pattern does without.
  void skip_in_tree(const State& state, const Frame& frame) {
    if (state.frame == 0 && (state.next == frame.begin || !is_run_)) return;
    const std::uint32_t kind = kind_at(state.next);
    const bool is_spare =
        kinds_.is_comma_or_semicolon(kind) && frame.kind != kNone && kinds_.separates(kind, frame.kind) &&
        (kind == kinds_.semicolon() || (state.frame > 0 && ends_list(state.next + 1, frame)));
    const FlatNode& node = tree_.nodes[nodes_[state.next]];
    const bool is_for_run = state.position < goal_ && chart_.positions[state.position].is_run;
    if (is_spare || (!has_leaf(node) && !kinds_.is_leaf(kind) && !is_for_run))
      states_.push_back({state.frame, state.next + 1, state.position, state.binding});
    if (state.frame > 0 && state.next > frame.begin && state.next + 2 < frame.end &&
        kinds_.is_literal(kind) && kinds_.name(kind) == "(" && kinds_.name(kind_at(frame.end - 1)) == ")" &&
        literal_at(state.position) != kind && may_do_without_brackets(frame, state.position)) {
      frames_.push_back(frame);
      --frames_.back().end;
      states_.push_back({size32(frames_) - 1, state.next + 1, state.position, state.binding});
    }
  }

  // Only after a literal: `$F $A` is not meant for every call.
  [[nodiscard]] bool may_do_without_brackets(const Frame& frame, std::uint32_t position) const {
    return position > frame.position && position < goal_ && chart_.positions[position - 1].literal != kNone;
  }

  [[nodiscard]] bool ends_list(std::uint32_t next, const Frame& frame) const {
    return next == frame.end || (!kinds_.is_named(kind_at(next)) && !kinds_.is_separator(kind_at(next)));
  }

  // Separators join items of one list only.
  [[nodiscard]] bool is_whole_run(std::uint32_t begin, std::uint32_t end) const {
    if (!is_run_ || chart_.is_clause) return true;
    bool has_separator = false;
    bool has_two_fields = false;
    for (std::uint32_t i = begin; i < end; ++i) {
      const bool is_item = kinds_.is_named(kind_at(i));
      has_separator = has_separator || !is_item;
      has_two_fields =
          has_two_fields || (is_item && tree_.nodes[nodes_[i]].field != tree_.nodes[nodes_[begin]].field);
    }
    return kinds_.is_named(kind_at(end - 1)) && !(has_separator && has_two_fields);
  }

  [[nodiscard]] std::uint32_t kind_at(std::uint32_t next) const {
    return kinds_.of(tree_.nodes[nodes_[next]].type);
  }
  [[nodiscard]] std::uint32_t literal_at(std::uint32_t position) const {
    return position < chart_.size() ? chart_.positions[position].literal : kNone;
  }
  [[nodiscard]] bool is_owned(std::uint32_t position, const Frame& frame) const {
    return position < chart_.size() && chart_.is_owned_by(position, frame.kind);
  }

  void bind(State then, const Binding& binding) {
    if (const std::uint32_t owner = pattern_.owner(binding.hole); owner != binding.hole) {
      std::uint32_t earlier = binding.previous;
      while (bindings_[earlier].hole != owner) earlier = bindings_[earlier].previous;
      if (!captures_.are_equal(nodes_of(bindings_[earlier]), nodes_of(binding))) return;
    }
    then.binding = append(bindings_, binding);
    states_.push_back(then);
  }

  bool fits(std::uint32_t hole, std::uint32_t index) {
    return captures_.can_be(index, pattern_.kinds_of(hole));
  }

  [[nodiscard]] std::span<const std::uint32_t> nodes_of(const Binding& binding) const {
    return std::span(nodes_).subspan(binding.begin, binding.end - binding.begin);
  }

  void record(const State& state) {
    FoundMatch match{{}, std::vector<Captured>(pattern_.holes().size()), {}};
    match.whole = captures_.note(std::span(nodes_).subspan(frames_[0].begin, state.next - frames_[0].begin),
                                 0, match.nodes);
    for (std::uint32_t at = state.binding; at != kNone; at = bindings_[at].previous) {
      const Binding& binding = bindings_[at];
      Captured& capture = match.captures[binding.hole] =
          captures_.note(nodes_of(binding), match.whole.span.start, match.nodes);
      if (pattern_.holes()[binding.hole].is_run) captures_.open_list(capture, match.nodes);
      capture.shares_before = binding.shares_before;
      capture.shares_after = binding.shares_after;
    }
    budget_.check_memory(found_.size() * (sizeof match + match.captures.size() * sizeof(Captured)));
    if (match.whole.span.start < match.whole.span.end) found_.push_back(std::move(match));
  }

  const SearchPattern& pattern_;
  const Chart& chart_;
  const Kinds& kinds_;
  const FlatTree& tree_;
  std::string_view text_;
  Budget& budget_;
  Captures captures_;
  bool is_run_ = false;     // the match is sought among siblings, and not as one node
  std::uint32_t goal_ = 0;  // the position at which it ends
  std::vector<std::uint32_t> nodes_;
  std::vector<Frame> frames_;
  std::vector<Binding> bindings_;
  std::vector<State> states_;
  std::vector<FoundMatch> found_;
};

}  // namespace

std::vector<FoundMatch> find_matches(const SearchPattern& pattern, const FlatTree& tree,
                                     std::string_view text, Budget& budget, std::uint32_t top) {
  return Matcher(pattern, tree, text, budget).run(top);
}

}  // namespace coppice::internal
