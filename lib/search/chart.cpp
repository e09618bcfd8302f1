#include "search/chart.hpp"

#include <algorithm>
#include <stdexcept>

#include "search/characters.hpp"
#include "search/chart_entries.hpp"
#include "support/index.hpp"
#include "support/sorted.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// Up to this many list holes are also tried as two items one at a time.
constexpr std::size_t kMostRunsTriedApart = 8;

FlatTree parse_pattern(const Engine& engine, std::string_view text) {
  ParseOutcome outcome = engine.parse(Source("", text), {.verdict_only = true});
  if (outcome.stop) throw std::invalid_argument("the pattern has too many readings");
  return std::move(outcome.tree);
}

// Holes in a row can be grouped in very many ways, none of which is meant. Only its ends are parsed, and the
// holes in between are further items of the same list.
std::string without_middle_holes(std::string text, const std::vector<Hole>& holes) {
  constexpr std::size_t kHolesAtEachEnd = 4;
  std::vector<std::size_t> row;
  std::string gap;
  for (std::size_t at = 0; at < text.size();) {
    const DecodedChar c = decode_char(&text[at]);
    if (c.code >= kFirstHoleChar && !holes[c.code - kFirstHoleChar].is_run) {
      const std::size_t from = row.empty() ? at : row.back() + kHoleBytes;
      const std::string between = text.substr(from, at - from);
      if (row.size() == 1) gap = between;
      if (between != gap || gap.empty() || !is_blank(gap)) row.clear();
      row.push_back(at);
      if (row.size() > 2 * kHolesAtEachEnd)
        text.replace(row[row.size() - 1 - kHolesAtEachEnd], kHoleBytes, kHoleBytes, ' ');
    }
    at += c.length;
  }
  return text;
}

// False if the text has no reading with those holes doubled.
bool add_doubled(Chart& chart, const Engine& engine, const Kinds& kinds,
                 std::span<const std::uint32_t> bytes) {
  std::string text;
  std::vector<std::uint32_t> additions;
  std::uint32_t copied = 0;
  for (const std::uint32_t byte : bytes) {
    text += chart.parsed_text.substr(copied, byte + kHoleBytes - copied);
    copied = byte + kHoleBytes;
    additions.push_back(size32(text));
    text.append(",").append(chart.text_of({byte, copied}));
  }
  text += chart.parsed_text.substr(copied);
  const FlatTree forest = parse_pattern(engine, text);
  if (!forest.nodes.empty()) enter_doubled_forest(chart, kinds, forest, text, std::move(additions));
  return !forest.nodes.empty();
}

// A list hole at an edge belongs to the phrase beside it, if that can take it in.
void keep_runs_inside_phrases(Chart& chart) {
  const auto is_top = [](const Chart::Edge* edge) {
    return edge != nullptr && (edge->is_item || edge->is_root);
  };
  const bool leads = chart.positions.front().is_run;
  const bool trails = chart.positions.back().is_run;
  for (Chart::Position& position : chart.positions) {
    for (Chart::Edge& edge : position.edges) {
      if ((leads && edge.start == 1 && is_top(chart.edge(0, edge.kind, edge.end))) ||
          (trails && edge.end + 1 == chart.size() && is_top(chart.edge(edge.start, edge.kind, chart.size()))))
        edge.is_item = false;
    }
  }
}

// Whether items lead from the start to `end`. Separators stand only between them.
bool has_run(const Chart& chart, const Kinds& kinds, std::uint32_t end, bool with_literals) {
  std::vector<bool> reached(chart.size() + 1);
  reached[0] = true;
  for (std::uint32_t at = 0; at < end; ++at) {
    if (!reached[at]) continue;
    if (chart.positions[at].is_item) reached[at + 1] = true;
    for (const Chart::Edge& edge : chart.positions[at].edges) {
      const bool separates = kinds.is_comma_or_semicolon(edge.kind) && at > 0 && edge.end < end;
      if (edge.is_item && (kinds.is_named(edge.kind) || separates || with_literals)) reached[edge.end] = true;
    }
  }
  return end > 0 && reached[end];
}

// Other literals than separators are a last resort: `($A)` is no list of arguments.
void choose_runs(Chart& chart, const Kinds& kinds) {
  const std::uint32_t size = chart.size();
  const bool ends_in_separator = kinds.is_comma_or_semicolon(chart.positions.back().literal);
  if (has_run(chart, kinds, size, false)) {
    chart.run_end = size;
  } else if (!chart.has_root && ends_in_separator && has_run(chart, kinds, size - 1, false)) {
    chart.run_end = size - 1;
  } else if (!chart.has_root && has_run(chart, kinds, size, true)) {
    chart.run_end = size;
    chart.is_clause = true;
    return;
  }
  for (Chart::Position& position : chart.positions) {
    for (Chart::Edge& edge : position.edges) {
      const bool separates =
          kinds.is_comma_or_semicolon(edge.kind) && edge.start > 0 && edge.end < chart.run_end;
      edge.is_item = edge.is_item && (kinds.is_named(edge.kind) || separates);
    }
  }
}

}  // namespace

std::uint32_t Chart::position_at(std::uint32_t byte) const {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(positions, byte, {}, &Position::byte) -
                                    positions.begin());
}

std::span<const Chart::Edge> Chart::edges(std::uint32_t start, std::uint32_t kind) const {
  if (start >= size()) return {};
  return with_key(positions[start].edges, kind, &Edge::kind);
}

const Chart::Edge* Chart::edge(std::uint32_t start, std::uint32_t kind, std::uint32_t end) const {
  const std::span<const Edge> all = edges(start, kind);
  const auto found = std::ranges::lower_bound(all, end, {}, &Edge::end);
  return found != all.end() && found->end == end ? &*found : nullptr;
}

bool Chart::is_owned_by(std::uint32_t position, std::uint32_t kind) const {
  const std::vector<Edge>& owners = positions[position].owners;
  return std::ranges::find(owners, kind, &Edge::kind) != owners.end();
}

std::optional<Chart> make_chart(const Engine& engine, const Kinds& kinds, const std::string& text,
                                const std::vector<Hole>& holes) {
  // A phrase may have to end in a line break.
  Chart chart;
  FlatTree forest;
  for (const char* const ending : {"", "\n"}) {
    if (!forest.nodes.empty()) break;
    chart.text = text + ending;
    forest = parse_pattern(engine, chart.parsed_text = without_middle_holes(chart.text, holes));
    if (forest.nodes.empty() && chart.parsed_text != chart.text)
      forest = parse_pattern(engine, chart.parsed_text = chart.text);
  }
  if (forest.nodes.empty()) return std::nullopt;
  enter_forest(chart, kinds, forest, holes);
  if (chart.positions.empty()) return chart;
  for (std::uint32_t at = 1; at < chart.size(); ++at) {
    Chart::Position& position = chart.positions[at];
    if (chart.parsed_text[position.byte] != chart.text[position.byte])
      position.is_item = chart.positions[at - 1].is_item;
  }

  std::vector<std::uint32_t> runs;
  for (const Chart::Position& position : chart.positions) {
    if (position.is_run && kinds.comma() != kNone) runs.push_back(position.byte);
  }
  if (!runs.empty() && !add_doubled(chart, engine, kinds, runs) && runs.size() > 1 &&
      runs.size() <= kMostRunsTriedApart) {
    for (const std::uint32_t& run : runs) add_doubled(chart, engine, kinds, {&run, 1});
  }
  keep_runs_inside_phrases(chart);
  choose_runs(chart, kinds);
  return chart;
}

}  // namespace coppice::internal
