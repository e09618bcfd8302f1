#include "reference/unger.hpp"

#include <algorithm>
#include <compare>
#include <map>

#include "reference/matcher.hpp"
#include "reference/memo.hpp"

namespace coppice::reference {
namespace {

using Kind = Item::Kind;

// All that a filter further up can see of a derivation.
struct Outline {
  Bits label = 0;
  Bits left_edge = 0;  // labels
  Bits right_edge = 0;
  Bits begins = 0;  // tree restrictions with a non-empty successor that begins where this does
  Bits ends = 0;    // those with a non-empty subject that ends where this does
  friend auto operator<=>(const Outline&, const Outline&) = default;
};

using Nodes = std::map<Outline, std::size_t>;  // a goal has one node for each outline

class Unger {
 public:
  Unger(const Grammar& grammar, std::u32string_view text) : grammar_(grammar), text_(text), matcher_(text) {}

  Forest run() {
    const Goal whole{grammar_.start, matcher_.skip(grammar_.layout, 0), text_.size(), grammar_.layout};
    for (const auto& [outline, node] : solve(whole)) forest_.roots.push_back(node);
    return std::move(forest_);
  }

 private:
  using Found = std::vector<std::pair<Outline, Way>>;

  const Nodes& solve(const Goal& goal) {
    static const Nodes none;
    if (goal.too_short()) return none;
    return memo_.solve(goal, [&](Nodes& nodes) {
      Found found = find_ways(goal);
      for (const auto& [outline, node] : nodes) forest_.nodes[node].clear();
      for (auto& [outline, way] : found) {
        const auto [entry, is_new] = nodes.try_emplace(outline, forest_.nodes.size());
        if (is_new) forest_.nodes.emplace_back();
        way.item = goal.item;
        forest_.nodes[entry->second].push_back(std::move(way));
      }
    });
  }

  Found find_ways(const Goal& goal) {
    switch (goal.item->kind) {
      case Kind::pair:
        return divide(goal);
      case Kind::rule:
        return is_excluded(goal) ? Found{} : try_alternatives(goal);
      case Kind::use:
        return narrow(goal);
      case Kind::leaf:
        return match_leaf(goal);
      case Kind::choice:
      case Kind::field:
        return try_parts(goal);
      case Kind::with_layout:
        return try_parts({goal.item, goal.start, goal.end, goal.item->rule, goal.context});
      default:
        return Found(goal.start == goal.end && holds(goal) ? 1 : 0);
    }
  }

  static Way made_of(std::vector<std::size_t> parts, std::size_t choice = 0) {
    return {nullptr, choice, 0, 0, std::move(parts)};
  }

  Found try_parts(const Goal& goal) {
    Found found;
    for (std::size_t index = 0; index < goal.item->parts.size(); ++index) {
      for (const auto& [outline, node] : solve(goal.part(index))) {
        found.emplace_back(outline, made_of({node}, index));
      }
    }
    return found;
  }

  Found divide(const Goal& goal) {
    Found found;
    for (std::size_t middle = goal.start; middle <= goal.end; ++middle) {
      const Goal rest = goal.part(1, middle, goal.end);
      if (rest.too_short()) continue;
      const Nodes& firsts = solve(goal.part(0, goal.start, middle));
      if (firsts.empty()) continue;
      for (const auto& [second, second_node] : solve(rest)) {
        for (const auto& [first, first_node] : firsts) {
          if ((first.ends & second.begins) != 0) continue;
          const Outline outline{.left_edge = first.left_edge | second.left_edge,
                                .right_edge = first.right_edge | second.right_edge,
                                .begins = middle == goal.start ? second.begins : first.begins,
                                .ends = middle == goal.end ? first.ends : second.ends};
          found.emplace_back(outline, made_of({first_node, second_node}));
        }
      }
    }
    return found;
  }

  Found match_leaf(const Goal& goal) {
    const Item& leaf = *goal.item;
    Found found;
    for (std::size_t end = goal.start + 1; end <= goal.end; ++end) {
      if (matcher_.skip(goal.layout, end) != goal.end) continue;
      if (!matcher_.matches(*leaf.parts.front(), goal.start, end)) continue;
      const Outline outline{.begins = leaf.right_of, .ends = end == goal.end ? leaf.left_of : 0};
      found.emplace_back(outline, Way{nullptr, 0, goal.start, end, {}});
    }
    return found;
  }

  // A body of the rule that `goal` asks for, over the same text.
  [[nodiscard]] Goal body_goal(const Goal& goal, const Item* body) const {
    return {body, goal.start, goal.end, goal.layout, grammar_.has_column_guards ? column(goal.start) : 0};
  }

  bool is_excluded(const Goal& goal) {
    return std::ranges::any_of(goal.item->rule->exclusions, [&](const Item* pattern) {
      return memo_.settle([&] { return !solve(body_goal(goal, pattern)).empty(); });
    });
  }

  Found try_alternatives(const Goal& goal) {
    const std::vector<Alternative>& alternatives = goal.item->rule->alternatives;
    const bool empty = goal.start == goal.end;
    Found found;
    for (std::size_t index = 0; index < alternatives.size(); ++index) {
      const Alternative& alternative = alternatives[index];
      for (const auto& [body, node] : solve(body_goal(goal, alternative.body))) {
        const Outline outline{.label = alternative.label,
                              .left_edge = alternative.open_left ? alternative.label | body.left_edge : 0,
                              .right_edge = alternative.open_right ? alternative.label | body.right_edge : 0,
                              .begins = empty ? 0 : alternative.right_of | body.begins,
                              .ends = empty ? 0 : alternative.left_of | body.ends};
        found.emplace_back(outline, made_of({node}, index));
      }
    }
    return found;
  }

  Found narrow(const Goal& goal) {
    const Item& use = *goal.item;
    Found found;
    for (const auto& [child, node] : solve({use.parts.front(), goal.start, goal.end, goal.layout})) {
      if (use.required_labels != 0 && (child.label & use.required_labels) == 0) continue;
      if ((child.label & use.refused_labels) != 0) continue;
      if ((child.left_edge & use.refused_on_left_edge) != 0) continue;
      if ((child.right_edge & use.refused_on_right_edge) != 0) continue;
      const Outline outline{.left_edge = use.opens_left ? child.left_edge : 0,
                            .right_edge = use.opens_right ? child.right_edge : 0,
                            .begins = child.begins,
                            .ends = child.ends};
      found.emplace_back(outline, made_of({node}));
    }
    return found;
  }

  // For the items that consume nothing.
  bool holds(const Goal& goal) {
    const bool at_end = goal.start == text_.size();
    switch (goal.item->kind) {
      case Kind::empty:
        return true;
      case Kind::aligned:
        return !at_end && column(goal.start) == goal.context;
      case Kind::indented:
        return !at_end && column(goal.start) > goal.context;
      case Kind::outdented:
        return at_end || column(goal.start) < goal.context;
      default:
        return matcher_.holds(*goal.item, goal.start);
    }
  }

  [[nodiscard]] std::size_t column(std::size_t at) const {
    std::size_t result = 0;
    for (const char32_t c : text_.substr(0, at)) {
      if (c == '\n' || c == '\r' || c == '\f') {
        result = 0;
      } else {
        result += c == '\t' ? 8 - result % 8 : 1;
      }
    }
    return result;
  }

  const Grammar& grammar_;
  std::u32string_view text_;
  Matcher matcher_;
  Memo<Nodes> memo_;
  Forest forest_;
};

}  // namespace

Forest derive(const Grammar& grammar, std::u32string_view text) {
  return Unger(grammar, text).run();
}

}  // namespace coppice::reference
