// A backtracking match. What is left to match is a chain of goals on the call stack, so the depth is bounded
// by the size of the pattern and not by that of the tree.
#include "search/matcher.hpp"

#include <algorithm>
#include <span>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

class Matcher {
 public:
  Matcher(const SearchPattern& pattern, const FlatTree& tree, std::string_view text, Budget& budget)
      : pattern_(pattern),
        kinds_(pattern.kinds()),
        shapes_(pattern.shapes().all),
        tree_(tree),
        text_(text),
        budget_(budget),
        bound_(pattern.holes().size()) {}

  std::vector<FoundMatch> run() {
    // By type, the readings that such a node may be.
    std::vector<std::vector<const Run*>> candidates(kinds_.size());
    std::vector<const Run*> runs;
    for (const Run& reading : pattern_.shapes().readings) {
      const std::uint32_t kind = shapes_[reading[0]].kind;
      if (reading.size() > 1) runs.push_back(&reading);
      for (std::uint32_t type = kErrorType + 1; type < candidates.size() && reading.size() == 1; ++type) {
        if (kind == kNone ? kinds_.is_named(type) : kinds_.of(static_cast<std::uint16_t>(type)) == kind)
          candidates[type].push_back(&reading);
      }
    }
    for (std::uint32_t index = 0; index < tree_.nodes.size(); ++index) {
      const FlatNode& node = tree_.nodes[index];
      for (const Run* const reading : candidates[node.type]) {
        nodes_.assign(1, index);
        if (has_leaf(node) && solve({*reading, 0, 1, nullptr})) record(0, 1);
      }
      if (!runs.empty() && node.size > 1 && node.type >= kRootType) match_runs(runs, index);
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
  using Run = std::vector<std::uint32_t>;

  // These shapes must match nodes_[begin, end). An open goal may stop short of the end.
  struct Goal {
    std::span<const std::uint32_t> shapes;
    std::uint32_t begin;
    std::uint32_t end;
    const Goal* next;
    bool is_open = false;
  };

  struct Binding {
    std::uint32_t begin = kNone;  // in nodes_
    std::uint32_t end = 0;
  };

  void match_runs(const std::vector<const Run*>& runs, std::uint32_t parent) {
    nodes_.clear();
    kinds_.list_children(tree_, text_, parent, nodes_);
    const std::uint32_t count = size32(nodes_);
    for (const Run* const run : runs) {
      for (std::uint32_t first = 0; first < count; ++first) {
        nodes_.resize(count);
        if (solve({*run, first, count, nullptr, true}) && stop_ > first) record(first, stop_);
      }
    }
  }

  // After a success, the bindings are in `solution_`.
  bool solve(Goal goal) {
    budget_.spend(1);
    if (goal.shapes.empty()) {
      if (goal.is_open) stop_ = goal.begin;
      if (goal.begin != goal.end && !goal.is_open) return false;
      if (goal.next != nullptr) return solve(*goal.next);
      solution_ = bound_;
      return true;
    }
    const Shape& shape = shapes_[goal.shapes[0]];
    Goal rest = goal;
    rest.shapes = goal.shapes.subspan(1);
    if (is_run(goal.shapes[0])) return match_run(shape.hole, rest);
    // An empty run takes the separator before it along.
    if (!rest.shapes.empty() && is_run(rest.shapes[0]) && shape.kind != kNone &&
        kinds_.is_separator(shape.kind)) {
      Goal after_run = rest;
      after_run.shapes = rest.shapes.subspan(1);
      if (bind(shapes_[rest.shapes[0]].hole, {goal.begin, goal.begin}, after_run)) return true;
    }
    if (goal.begin == goal.end) return false;
    ++rest.begin;
    return shape.kind == kNone
               ? fits(shape.hole, nodes_[goal.begin]) && bind(shape.hole, {goal.begin, rest.begin}, rest)
               : match_node(shape, nodes_[goal.begin], rest);
  }

  bool match_node(const Shape& shape, std::uint32_t index, const Goal& rest) {
    const FlatNode& node = tree_.nodes[index];
    if (node.type == kAmbiguityType)
      return std::ranges::any_of(readings(index),
                                 [&](std::uint32_t only) { return match_node(shape, only, rest); });
    if (kinds_.of(node.type) != shape.kind) return false;
    if (kinds_.is_leaf(shape.kind))
      return (kinds_.is_literal(shape.kind) || text_of(node) == shape.text) && solve(rest);
    const std::uint32_t first = size32(nodes_);
    kinds_.list_children(tree_, text_, index, nodes_);
    if (solve({shape.children, first, size32(nodes_), &rest})) return true;
    nodes_.resize(first);
    return false;
  }

  bool match_run(std::uint32_t hole, Goal rest) {
    const std::uint32_t begin = rest.begin;
    if (rest.is_open && rest.shapes.empty()) {  // nothing else would end it
      while (rest.begin < rest.end && fits(hole, nodes_[rest.begin])) ++rest.begin;
      return bind(hole, {begin, rest.begin}, rest);
    }
    if (bind(hole, {begin, begin}, rest)) return true;
    if (rest.shapes.size() > 1 && shapes_[rest.shapes[0]].kind != kNone &&
        kinds_.is_separator(shapes_[rest.shapes[0]].kind)) {
      Goal after_separator = rest;
      after_separator.shapes = rest.shapes.subspan(1);
      if (bind(hole, {begin, begin}, after_separator)) return true;
    }
    while (rest.begin < rest.end) {
      const std::uint32_t index = nodes_[rest.begin++];
      if (rest.begin > begin + 1 && kinds_.is_separator(kinds_.of(tree_.nodes[index].type))) continue;
      if (!fits(hole, index)) return false;
      if (bind(hole, {begin, rest.begin}, rest)) return true;
    }
    return false;
  }

  bool bind(std::uint32_t hole, Binding binding, const Goal& rest) {
    Binding& own = bound_[pattern_.owner(hole)];
    if (own.begin != kNone) return are_equal(own, binding) && solve(rest);
    own = binding;
    const bool solved = solve(rest);
    own = {};
    return solved;
  }

  [[nodiscard]] bool is_run(std::uint32_t shape) const {
    return shapes_[shape].kind == kNone && pattern_.holes()[shapes_[shape].hole].is_run;
  }

  bool fits(std::uint32_t hole, std::uint32_t index) {
    const BitSet& wanted = pattern_.kinds_of(hole);
    const auto is_wanted = [&](std::uint32_t node) {
      return wanted.contains(kinds_.of(tree_.nodes[node].type));
    };
    if (!kinds_.is_named(tree_.nodes[index].type)) return false;
    if (tree_.nodes[index].type == kAmbiguityType && !wanted.empty())
      return std::ranges::any_of(readings(index), is_wanted);
    while (!wanted.empty() && !is_wanted(index)) {
      if (only_child(index) == index) return false;
      index = only_child(index);
    }
    return true;
  }

  // The node itself, unless it only wraps another.
  [[nodiscard]] std::uint32_t only_child(std::uint32_t index) const {
    const FlatNode& node = tree_.nodes[index];
    const bool wraps =
        node.type >= kRootType && node.size > 0 && tree_.nodes[index - 1].size + 1 == node.size;
    return wraps && tree_.nodes[index - 1].type > kRootType && kinds_.is_named(tree_.nodes[index - 1].type)
               ? index - 1
               : index;
  }

  // The nodes that each stand alone for an ambiguity.
  [[nodiscard]] std::vector<std::uint32_t> readings(std::uint32_t ambiguity) const {
    std::vector<std::uint32_t> nodes;
    std::vector<std::uint32_t> open{ambiguity};
    for (std::size_t next = 0; next < open.size(); ++next) {
      for_each_sibling(tree_, siblings_under(tree_, open[next]), [&](std::uint32_t reading) {
        budget_.spend(open.size());
        std::vector<std::uint32_t> run;
        kinds_.list_children(tree_, text_, reading, run);
        if (run.size() != 1 || std::ranges::find(open, run[0]) != open.end()) return;
        (tree_.nodes[run[0]].type == kAmbiguityType ? open : nodes).push_back(run[0]);
      });
    }
    return nodes;
  }

  // As trees, without the nodes that only wrap another. Ambiguities go by their text.
  bool are_equal(Binding a, Binding b) {
    std::array<std::vector<std::uint32_t>, 2> sides{Run(nodes_.begin() + a.begin, nodes_.begin() + a.end),
                                                    Run(nodes_.begin() + b.begin, nodes_.begin() + b.end)};
    while (sides[0].size() == sides[1].size() && !sides[0].empty()) {
      budget_.spend(1);
      std::array<const FlatNode*, 2> pair{};
      for (std::size_t side = 0; side < 2; ++side) {
        std::uint32_t index = sides[side].back();
        sides[side].pop_back();
        while (only_child(index) != index) index = only_child(index);
        pair[side] = &tree_.nodes[index];
        if (pair[side]->type != kAmbiguityType) kinds_.list_children(tree_, text_, index, sides[side]);
      }
      const std::uint32_t kind = kinds_.of(pair[0]->type);
      const bool goes_by_text = kind == kAmbiguityType || (kinds_.is_leaf(kind) && !kinds_.is_literal(kind));
      if (kind != kinds_.of(pair[1]->type) || (goes_by_text && text_of(*pair[0]) != text_of(*pair[1])))
        return false;
    }
    return sides[0].size() == sides[1].size();
  }

  [[nodiscard]] std::string_view text_of(const FlatNode& node) const {
    return has_leaf(node) ? text_.substr(node.start, node.end - node.start) : "";
  }

  [[nodiscard]] Captured captured(Binding binding, bool is_one, std::uint32_t place) const {
    TextSpan span{kNone, 0};
    for (std::uint32_t i = binding.begin; i < binding.end; ++i) {
      const FlatNode& node = tree_.nodes[nodes_[i]];
      if (has_leaf(node)) span = {std::min(span.start, node.start), node.end};
    }
    if (span.start == kNone) return {{place, place}};
    std::uint32_t index = nodes_[binding.begin];
    while (only_child(index) != index) index = only_child(index);
    return {without_last_blanks(text_, span), is_one ? tree_.nodes[index].type : kNone};
  }

  void record(std::uint32_t begin, std::uint32_t end) {
    FoundMatch match{captured({begin, end}, end == begin + 1, 0), {}};
    if (end == begin + 1) match.whole.type = tree_.nodes[nodes_[begin]].type;
    for (std::size_t hole = 0; hole < solution_.size(); ++hole) {
      match.captures.push_back(
          captured(solution_[hole], !pattern_.holes()[hole].is_run, match.whole.span.start));
    }
    budget_.check_memory(found_.size() * (sizeof match + solution_.size() * sizeof(Captured)));
    if (match.whole.span.start < match.whole.span.end) found_.push_back(std::move(match));
  }

  const SearchPattern& pattern_;
  const Kinds& kinds_;
  const std::vector<Shape>& shapes_;
  const FlatTree& tree_;
  std::string_view text_;
  Budget& budget_;
  std::vector<std::uint32_t> nodes_;  // the children of each node on the way
  std::vector<Binding> bound_;
  std::vector<Binding> solution_;
  std::uint32_t stop_ = 0;  // where the open goal ended
  std::vector<FoundMatch> found_;
};

}  // namespace

TextSpan without_last_blanks(std::string_view text, TextSpan span) {
  while (span.end > span.start && is_blank(text.substr(span.end - 1, 1))) --span.end;
  return span;
}

std::vector<FoundMatch> find_matches(const SearchPattern& pattern, const FlatTree& tree,
                                     std::string_view text, Budget& budget) {
  return Matcher(pattern, tree, text, budget).run();
}

}  // namespace coppice::internal
