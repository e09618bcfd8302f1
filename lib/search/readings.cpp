#include "search/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "text/quote.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kDeepestShown = 100;
constexpr std::size_t kMostAlternativesShown = 4;
constexpr std::size_t kLongestAlternatives = 2000;

void join(std::string& text, const std::string& more) {
  if (!more.empty()) text.append(text.empty() ? "" : " ").append(more);
}

// The shortest first.
std::string one_of(const std::set<std::string>& options) {
  std::vector<std::string> shown(options.begin(), options.end());
  std::ranges::stable_sort(shown, {}, &std::string::size);
  if (shown.size() < 2) return shown.empty() ? "" : shown.front();
  std::string text = "(amb";
  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (i == kMostAlternativesShown || (i > 0 && text.size() + shown[i].size() > kLongestAlternatives))
      return text + " …)";
    join(text, shown[i]);
  }
  return text + ")";
}

class ReadingPrinter {
 public:
  explicit ReadingPrinter(const SearchPattern& pattern)
      : pattern_(pattern),
        chart_(pattern.chart()),
        kinds_(pattern.kinds()),
        forest_(pattern.engine().parse(Source("", chart_.parsed_text)).tree) {}

  std::vector<std::string> run() {
    std::map<const Chart::Edge*, std::set<std::string>> shown;
    for (std::uint32_t index = 0; index < forest_.nodes.size(); ++index) {
      const FlatNode& node = forest_.nodes[index];
      if (node.type <= kRootType || node.type >= kinds_.size()) continue;
      const Chart::Edge* const edge =
          chart_.edge(chart_.position_at(node.start), kinds_.of(node.type), chart_.position_at(node.end));
      if (edge != nullptr && (edge->is_root || edge->is_item)) shown[edge].insert(describe(index, 0).text);
    }
    std::vector<std::string> readings;
    for (const Chart::Edge& edge : chart_.positions.front().edges) {
      if (!edge.is_root) continue;
      if (shown[&edge].empty())  // only with several items in a list hole
        shown[&edge].insert(fmt::format("({} {})", kinds_.name(edge.kind), tokens()));
      readings.insert(readings.end(), shown[&edge].begin(), shown[&edge].end());
    }
    if (chart_.run_end > 0) readings.push_back(describe_run(shown));
    return readings;
  }

 private:
  struct Shown {
    std::string text;
    std::size_t parts = 0;
    bool is_hole = false;
  };

  [[nodiscard]] std::string token(TextSpan span) const {
    const std::uint32_t at = chart_.position_at(span.start);
    const bool is_hole = at < chart_.size() && chart_.positions[at].hole != kNone;
    return is_hole ? hole_spelling(pattern_.holes()[chart_.positions[at].hole])
                   : json_quoted(with_hole_names(chart_.text_of(span), pattern_.holes()), true);
  }

  [[nodiscard]] std::string tokens() const {
    std::string text;
    for (const Chart::Word& word : chart_.words) join(text, token(word.span));
    return text;
  }

  // By the longest items that lead to the end.
  std::string describe_run(std::map<const Chart::Edge*, std::set<std::string>>& shown) const {
    std::vector<std::uint32_t> next(chart_.size() + 1, kNone);
    next[chart_.run_end] = chart_.run_end;
    for (std::uint32_t at = chart_.run_end; at-- > 0;) {
      if (chart_.positions[at].is_item && next[at + 1] != kNone) next[at] = at + 1;
      for (const Chart::Edge& edge : chart_.positions[at].edges) {
        if (edge.is_item && next[edge.end] != kNone && (next[at] == kNone || edge.end > next[at]))
          next[at] = edge.end;
      }
    }
    std::string text = "(seq";
    for (std::uint32_t at = 0; at < chart_.run_end; at = next[at]) {
      const Chart::Position& position = chart_.positions[at];
      std::set<std::string> options;
      if (position.is_item && next[at] == at + 1) options.insert(token({position.byte, position.byte}));
      for (const Chart::Edge& edge : position.edges) {
        if (edge.is_item && edge.end == next[at]) options.insert(shown[&edge].begin(), shown[&edge].end());
      }
      join(text, one_of(options));
    }
    return text + ")";
  }

  // A range that is reached again from within itself adds nothing.
  Shown describe(Siblings siblings, std::size_t depth) {
    const auto [entry, is_new] = known_.try_emplace({siblings.begin, siblings.end});
    if (!is_new) return entry->second;
    std::vector<std::uint32_t> nodes;
    for_each_sibling(forest_, siblings, [&](std::uint32_t index) { nodes.push_back(index); });
    Shown all;
    for (; !nodes.empty(); nodes.pop_back()) {
      const Shown part = describe(nodes.back(), depth + 1);
      if (part.parts > 0) all.is_hole = all.parts == 0 && part.is_hole;
      all.parts += part.parts;
      join(all.text, part.text);
    }
    return entry->second = all;
  }

  // A node around nothing but a hole gives way to the hole, which is more general.
  Shown describe(std::uint32_t index, std::size_t depth) {
    const FlatNode& node = forest_.nodes[index];
    if (depth > kDeepestShown) return {"…", 1};
    if (node.type == kAmbiguityType) return describe_ambiguity(index, depth);
    if (node.type < kinds_.size() && (node.type < kRootType || !kinds_.is_leaf(node.type))) {
      const Shown inside = describe(siblings_under(forest_, index), depth);
      if (node.type < kRootType || inside.is_hole) return inside;
      std::string text = kinds_.name(node.type);
      join(text, inside.text);
      return {"(" + text + ")", 1};
    }
    const std::string text = token({node.start, node.end});
    if (text.starts_with('$')) return {text, 1, true};
    if (kinds_.is_layout(node, chart_.text)) return {};
    return {kinds_.is_named(node.type) ? fmt::format("({} {})", kinds_.name(node.type), text) : text, 1};
  }

  Shown describe_ambiguity(std::uint32_t index, std::size_t depth) {
    std::map<std::string, Shown> options;
    for_each_sibling(forest_, siblings_under(forest_, index), [&](std::uint32_t reading) {
      const Shown option = describe(reading, depth);
      if (option.parts > 0) options[option.parts > 1 ? "(seq " + option.text + ")" : option.text] = option;
    });
    if (options.size() == 1) return options.begin()->second;
    std::set<std::string> texts;
    for (const auto& option : options) texts.insert(option.first);
    return {one_of(texts), texts.empty() ? 0U : 1U};
  }

  const SearchPattern& pattern_;
  const Chart& chart_;
  const Kinds& kinds_;
  FlatTree forest_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Shown> known_;
};

}  // namespace

std::vector<std::string> describe_readings(const SearchPattern& pattern) {
  return ReadingPrinter(pattern).run();
}

}  // namespace coppice::internal
