#include "search/chart_entries.hpp"

#include <algorithm>
#include <tuple>

#include "search/characters.hpp"
#include "search/pattern_grammar.hpp"
#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

auto edge_order(const Chart::Edge& edge) {
  return std::tuple(edge.kind, edge.end, edge.last_byte);
}

class ForestReader {
 public:
  ForestReader(Chart& chart, const Kinds& kinds, const FlatTree& forest, std::string_view text,
               std::vector<std::uint32_t> additions = {})
      : chart_(chart),
        kinds_(kinds),
        forest_(forest),
        text_(text),
        additions_(std::move(additions)),
        seen_(forest.nodes.size(), kNone) {}

  void find_positions(const std::vector<Hole>& holes) {
    BitSet phrase_holes;
    for (const FlatNode& node : forest_.nodes) {
      if (!is_token(node) || hole_of(node) == kNone) continue;
      hole_bytes_.push_back(node.start);
      if (node.type != kinds_.size() + kContentsLeaf) phrase_holes.insert(hole_of(node));
    }
    std::vector<TextSpan> tokens;
    for (std::uint32_t byte = 0; byte < text_.size(); ++byte) {
      if (text_[byte] == chart_.text[byte]) continue;
      hole_bytes_.push_back(byte);
      phrase_holes.insert(decode_char(&chart_.text[byte]).code - kFirstHoleChar);
      tokens.push_back({byte, byte + kHoleBytes});
      byte += kHoleBytes - 1;
    }
    std::ranges::sort(hole_bytes_);
    for (const FlatNode& node : forest_.nodes) {
      if (is_token(node) && !swallows_hole(node)) tokens.push_back({node.start, node.end});
    }
    std::ranges::sort(tokens, {}, [](TextSpan span) { return std::pair(span.start, span.end); });
    for (const TextSpan span : tokens) {
      if (chart_.positions.empty() || chart_.positions.back().byte != span.start) {
        Chart::Position& position = chart_.positions.emplace_back(Chart::Position{span.start});
        if (std::ranges::binary_search(hole_bytes_, span.start)) {
          position.hole = decode_char(&chart_.text[span.start]).code - kFirstHoleChar;
          position.takes_literals = !phrase_holes.contains(position.hole);
          position.is_run = holes[position.hole].is_run || position.takes_literals;
        }
      }
      if (chart_.words.empty() || chart_.words.back().span.end <= span.start) {
        chart_.words.push_back({span, chart_.size() - 1});
      } else if (Chart::Word& word = chart_.words.back();
                 word.span.start != span.start || word.span.end != span.end) {
        word.span.end = std::max(word.span.end, span.end);
        word.is_one_token = false;
      }
    }
  }

  void add_edges() {
    for (const FlatNode& node : forest_.nodes) {
      const std::optional<Chart::Edge> edge = edge_of(node);
      if (!edge) continue;
      Chart::Position& position = chart_.positions[edge->start];
      position.edges.push_back(*edge);
      position.edges.back().needs_two_items = !additions_.empty();
      if (kinds_.is_literal(edge->kind) && edge->end == edge->start + 1) position.literal = edge->kind;
    }
    for (Chart::Position& position : chart_.positions) {
      std::ranges::stable_sort(position.edges, {}, edge_order);
      const auto same = [](const auto& a, const auto& b) { return edge_order(a) == edge_order(b); };
      position.edges.erase(std::unique(position.edges.begin(), position.edges.end(), same),
                           position.edges.end());
    }
    find_owners();
    if (additions_.empty()) find_phrases_begun_by_holes();
    mark_tops(false);
    if (additions_.empty()) chart_.is_natively_a_run = has_items_ && !has_single_root_;
    mark_tops(true);
  }

 private:
  [[nodiscard]] bool is_hole_type(const FlatNode& node) const {
    return node.type == kinds_.size() + kHoleLeaf || node.type == kinds_.size() + kContentsLeaf;
  }
  [[nodiscard]] bool is_guest(const FlatNode& node) const { return node.type == kinds_.size() + kGuestNode; }

  [[nodiscard]] bool is_token(const FlatNode& node) const {
    if (node.type >= kinds_.size()) return is_hole_type(node);
    return kinds_.is_leaf(node.type) && !kinds_.is_layout(node, text_);
  }

  [[nodiscard]] std::uint32_t hole_of(const FlatNode& token) const {
    const char32_t c = decode_char(&text_[token.start]).code;
    const bool is_hole = c >= kFirstHoleChar && token.end == token.start + kHoleBytes &&
                         (is_hole_type(token) || kinds_.is_named(token.type));
    return is_hole ? c - kFirstHoleChar : kNone;
  }

  [[nodiscard]] bool swallows_hole(const FlatNode& token) const {
    const auto hole = std::ranges::lower_bound(hole_bytes_, token.start);
    return hole != hole_bytes_.end() && *hole < token.end && hole_of(token) == kNone;
  }

  // The byte of the chart's text, or kNone inside what was added.
  [[nodiscard]] std::uint32_t original(std::uint32_t byte, bool is_end) const {
    std::uint32_t removed = 0;
    for (const std::uint32_t addition : additions_) {
      if (byte < addition) break;
      if (byte < addition + 1 + kHoleBytes) return kNone;
      removed += 1 + kHoleBytes;
    }
    return is_end || byte - removed < chart_.text.size() ? byte - removed : kNone;
  }

  [[nodiscard]] std::optional<Chart::Edge> edge_of(const FlatNode& node) const {
    if (node.type <= kRootType || node.type >= kinds_.size() || !has_leaf(node)) return std::nullopt;
    const bool is_leaf = kinds_.is_leaf(node.type);
    if (is_leaf && (!is_token(node) || hole_of(node) != kNone || swallows_hole(node))) return std::nullopt;
    const std::uint32_t first_byte = original(node.start, false);
    const std::uint32_t last_byte = original(node.end, true);
    if (first_byte == kNone || last_byte == kNone) return std::nullopt;
    const Chart::Edge edge{chart_.position_at(first_byte), kinds_.of(node.type),
                           chart_.position_at(last_byte), is_leaf ? last_byte : 0};
    return edge.start < edge.end ? std::optional(edge) : std::nullopt;
  }

  // In any reading, each once.
  std::vector<std::uint32_t> children_of(std::uint32_t parent) {
    std::vector<std::uint32_t> children;
    ++round_;
    for (std::vector<std::uint32_t> open{parent}; !open.empty();) {
      const Siblings siblings = siblings_under(forest_, open.back());
      open.pop_back();
      for_each_sibling(forest_, siblings, [&](std::uint32_t index) {
        if (std::exchange(seen_[index], round_) == round_) return;
        (forest_.nodes[index].type < kRootType ? open : children).push_back(index);
      });
    }
    return children;
  }

  // A separator beside a list hole or before a closing mark, or a bracket before a hole.
  [[nodiscard]] bool may_be_lacking(std::uint32_t at) const {
    const Chart::Position none;
    const Chart::Position& own = chart_.positions[at];
    const Chart::Position& before = at > 0 ? chart_.positions[at - 1] : none;
    const Chart::Position& after = at + 1 < chart_.size() ? chart_.positions[at + 1] : none;
    if (own.literal == kNone) return false;
    if (!kinds_.is_separator(own.literal))
      return after.hole != kNone && is_opening_bracket(kinds_.name(own.literal));
    return before.is_run || after.is_run || after.literal != kNone || at + 1 == chart_.size();
  }

  void find_owners() {
    std::vector<std::uint32_t> count_before{0};
    for (std::uint32_t at = 0; at < chart_.size(); ++at)
      count_before.push_back(count_before.back() + (may_be_lacking(at) ? 1 : 0));
    for (std::uint32_t index = 0; index < forest_.nodes.size(); ++index) {
      const std::optional<Chart::Edge> parent = edge_of(forest_.nodes[index]);
      if (!parent || count_before[parent->start] == count_before[parent->end]) continue;
      for (const std::uint32_t child : children_of(index)) {
        const std::optional<Chart::Edge> edge = edge_of(forest_.nodes[child]);
        if (edge && kinds_.is_literal(edge->kind) && may_be_lacking(edge->start))
          chart_.positions[edge->start].owners.push_back(*parent);
      }
    }
  }

  // In `$T $X = $V;` the first hole is a type, though `$X = $V;` could also be a statement after it.
  void find_phrases_begun_by_holes() {
    for (std::uint32_t index = 0; index < forest_.nodes.size(); ++index) {
      const std::optional<Chart::Edge> phrase = edge_of(forest_.nodes[index]);
      if (!phrase || phrase->end < phrase->start + 3) continue;
      Chart::Position& first = chart_.positions[phrase->start];
      if (first.hole == kNone || first.is_run || first.begins_phrase || kinds_.is_container(phrase->kind) ||
          has_line_break(chart_.text_of({first.byte, chart_.positions[phrase->start + 1].byte})))
        continue;
      first.begins_phrase = std::ranges::none_of(children_of(index), [&](std::uint32_t child) {
        const std::optional<Chart::Edge> part = edge_of(forest_.nodes[child]);
        return part && part->end == phrase->end && part->start <= phrase->start + 1;
      });
    }
  }

  Chart::Edge& entered(const Chart::Edge& edge) {
    return *std::ranges::lower_bound(chart_.positions[edge.start].edges, edge_order(edge), {}, edge_order);
  }

  // Goes down from the root through wrappers and bare lists.
  void mark_tops(bool as_guest) {
    std::vector<bool> reached(forest_.nodes.size());
    for (std::vector<std::uint32_t> open = children_of(root_index(forest_)); !open.empty();) {
      const std::uint32_t index = open.back();
      open.pop_back();
      if (reached[index]) continue;
      reached[index] = true;
      const FlatNode& node = forest_.nodes[index];
      const bool is_list = node.type == kinds_.size() + kListNode;
      if (is_list) mark_listed(index);
      if (is_list || (is_guest(node) ? as_guest : mark_top(index))) {
        const std::vector<std::uint32_t> children = children_of(index);
        open.insert(open.end(), children.begin(), children.end());
      }
    }
  }

  void mark_listed(std::uint32_t list) {
    for (const std::uint32_t child : children_of(list)) {
      const std::optional<Chart::Edge> edge = edge_of(forest_.nodes[child]);
      if (edge && edge->start == 0 && edge->end == chart_.size()) entered(*edge).is_listed = true;
    }
  }

  // Whether its children are at the top too.
  bool mark_top(std::uint32_t index) {
    const FlatNode& node = forest_.nodes[index];
    const bool takes_items = additions_.empty();
    if (takes_items && is_token(node) && hole_of(node) != kNone) {
      chart_.positions[chart_.position_at(node.start)].is_item = true;
      has_items_ = true;
    }
    const std::optional<Chart::Edge> edge = edge_of(node);
    if (!edge) return false;
    if (edge->start > 0 || edge->end < chart_.size() || !kinds_.is_named(edge->kind)) {
      if (takes_items) has_items_ = entered(*edge).is_item = true;
      return false;
    }
    bool wraps = false;
    bool is_bare = kinds_.is_container(edge->kind);
    bool ends_in_separator = false;
    bool extends_own_kind = false;  // by a list hole, as a call does in `f() $$$REST`
    for (const std::uint32_t child : children_of(index)) {
      const FlatNode& own = forest_.nodes[child];
      if (is_token(own) && hole_of(own) != kNone) wraps = wraps || chart_.size() == 1;
      const std::optional<Chart::Edge> part = edge_of(own);
      if (!part) continue;
      const bool is_named = kinds_.is_named(part->kind);
      wraps = wraps || (is_named && part->start == 0 && part->end == edge->end);
      is_bare = is_bare && (is_named || kinds_.is_comma_or_semicolon(part->kind));
      extends_own_kind = extends_own_kind || (part->kind == edge->kind && part->start == 0 &&
                                              part->end + 1 == edge->end && chart_.positions.back().is_run);
      ends_in_separator = ends_in_separator || (!is_named && part->end == edge->end);
    }
    if (!wraps && !extends_own_kind && (!is_bare || !ends_in_separator)) {
      chart_.has_root = entered(*edge).is_root = true;
      has_single_root_ = has_single_root_ || !is_bare;
    }
    return wraps || is_bare;
  }

  Chart& chart_;
  const Kinds& kinds_;
  const FlatTree& forest_;
  std::string_view text_;
  std::vector<std::uint32_t> additions_;  // where each begins
  std::vector<std::uint32_t> hole_bytes_;
  std::vector<std::uint32_t> seen_;
  std::uint32_t round_ = 0;
  bool has_items_ = false;
  bool has_single_root_ = false;
};

}  // namespace

void enter_forest(Chart& chart, const Kinds& kinds, const FlatTree& forest, const std::vector<Hole>& holes) {
  ForestReader reader(chart, kinds, forest, chart.parsed_text);
  reader.find_positions(holes);
  if (!chart.positions.empty()) reader.add_edges();
}

void enter_doubled_forest(Chart& chart, const Kinds& kinds, const FlatTree& forest, std::string_view text,
                          std::vector<std::uint32_t> additions) {
  ForestReader(chart, kinds, forest, text, std::move(additions)).add_edges();
}

}  // namespace coppice::internal
