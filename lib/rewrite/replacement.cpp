#include "rewrite/replacement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "rewrite/alignment.hpp"
#include "search/characters.hpp"
#include "support/index.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// Stands for a hole that is part of a name.
constexpr std::string_view kPartOfName = "zz";

// Without CR, without blanks at either end, and without the indentation of its first line.
std::string tidied(std::string_view spelling) {
  std::string text(without_last(spelling, kBlanks));
  std::erase(text, '\r');
  const std::size_t start = text.size() - without_first(text, kBlanks).size();
  const std::string margin = "\n" + std::string(last_line(std::string_view(text).substr(0, start)));
  const bool is_set_off = has_line_break(std::string_view(text).substr(0, start));
  text.erase(0, start);
  for (std::size_t at = 0; is_set_off && (at = text.find(margin, at)) != std::string::npos; ++at)
    text.erase(at + 1, margin.size() - 1);
  return text;
}

bool is_in_name(const HoledText& holed, std::size_t hole) {
  const std::string& before = holed.pieces[hole];
  const std::string& after = holed.pieces[hole + 1];
  const auto is_single = [&](std::size_t other) {
    return other < holed.holes.size() && !holed.holes[other].is_run;
  };
  return is_single(hole) && ((before.empty() ? is_single(hole - 1) : is_word_byte(before.back())) ||
                             (after.empty() ? is_single(hole + 1) : is_word_byte(after.front())));
}

// Whether the edge ends in a hole that its author means to begin something else, such as a table after a call
// in `f()` `$A.x = 1`. That is an item of the whole, or a line that is not indented under the edge's first.
bool runs_into_next_item(const Chart& chart, const Chart::Edge& edge) {
  const auto line_before = [&](std::uint32_t at) {
    return last_line(chart.text_of({0, chart.positions[at].byte}));
  };
  const auto starts_line = [&](std::uint32_t at) { return at == chart.size() || is_blank(line_before(at)); };
  const std::uint32_t last = edge.end - 1;
  if (last == edge.start || chart.positions[last].hole == kNone) return false;
  return std::ranges::any_of(chart.positions[last].edges, [&](const Chart::Edge& next) {
    if (next.end == edge.end) return false;
    if (!starts_line(last)) return next.is_item && !chart.positions[last - 1].is_item;
    return starts_line(next.end) &&
           line_before(last).size() <= leading_spaces(line_before(edge.start)).size();
  });
}

bool has_item_on_new_line(const Chart& chart) {
  return std::ranges::any_of(chart.positions, [&](const Chart::Position& position) {
    return position.byte > 0 && chart.text[position.byte - 1] == '\n' &&
           (position.is_item || std::ranges::any_of(position.edges, &Chart::Edge::is_item));
  });
}

}  // namespace

Replacement::Replacement(const SearchPattern& searched, std::string_view spelling)
    : pattern(searched), enclosures(find_enclosures(searched.kinds())) {
  const HoledText as_given = read_holes(spelling, "replacement");
  const HoledText holed = read_holes(tidied(spelling), "replacement");
  const std::vector<SpeltHole> holes = spell(holed);
  is_the_pattern = as_given.pieces == pattern.text().pieces &&
                   std::ranges::equal(as_given.holes, pattern.holes(), {}, &Hole::name, &Hole::name);
  if (const std::optional<Chart> chart = parse(holed.holes)) {
    take_words(*chart, holes);
    take_phrases(*chart);
  } else {
    take_pieces(holes);
  }
  owners.resize(size());
  for (std::uint32_t word = 0; word <= size(); ++word)
    has_comment = has_comment || !is_blank(text_of(gap_before(word)));
  is_dotted_name = is_one_phrase && size() > 1 && size() % 2 == 1;
  for (std::uint32_t word = 0; word < size(); ++word) {
    is_dotted_name =
        is_dotted_name && (word % 2 == 0 ? words[word].literal == kNone && words[word].source == kNone
                                         : text_of(words[word].span) == ".");
  }
  pair_with_pattern();
}

// Beside a letter, or beside any other mark that the grammar's names can hold, as in `new-$A`.
std::vector<bool> Replacement::find_holes_in_names(const HoledText& holed) const {
  const auto may_join = [](char c) {
    return std::string_view(" \t\n()[]{},;").find(c) == std::string_view::npos;
  };
  std::vector<bool> are_in_names;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> doubtful;  // holes, and their bytes
  std::string trial = holed.pieces[0];
  for (std::uint32_t i = 0; i < holed.holes.size(); ++i) {
    const std::string& after = holed.pieces[i + 1];
    are_in_names.push_back(is_in_name(holed, i));
    const bool touches = !holed.holes[i].is_run && ((!trial.empty() && may_join(trial.back())) ||
                                                    (!after.empty() && may_join(after.front())));
    if (touches && !are_in_names[i]) doubtful.emplace_back(i, size32(trial));
    touches || are_in_names[i] ? void(trial += kPartOfName) : append_char(trial, kFirstHoleChar + i);
    trial += after;
  }
  const std::optional<Chart> chart =
      doubtful.empty() ? std::nullopt
                       : make_chart(pattern.language().phrases(), pattern.kinds(), trial, holed.holes);
  for (const auto& [hole, byte] : chart ? doubtful : decltype(doubtful)()) {
    const auto word = std::ranges::partition_point(
        chart->words, [at = byte](const Chart::Word& it) { return it.span.end <= at; });
    are_in_names[hole] = word != chart->words.end() && word->is_one_token && word->span.start <= byte &&
                         word->span.end - word->span.start > kPartOfName.size();
  }
  return are_in_names;
}

std::vector<Replacement::SpeltHole> Replacement::spell(const HoledText& holed) {
  const Chart& chart = pattern.chart();
  const std::vector<bool> are_in_names = find_holes_in_names(holed);
  std::vector<SpeltHole> holes;
  text = holed.pieces[0];
  for (std::uint32_t i = 0; i < holed.holes.size(); ++i) {
    const Hole& hole = holed.holes[i];
    const auto source = std::ranges::find_if(chart.words, [&](const Chart::Word& word) {
      const std::uint32_t own = chart.positions[word.position].hole;
      return own != kNone && pattern.holes()[own].name == hole.name;
    });
    if (hole.name.empty() || source == chart.words.end()) {
      throw std::invalid_argument(fmt::format(
          "the replacement has the hole {}, which the pattern does not keep", hole_spelling(hole)));
    }
    const std::uint32_t start = size32(text);
    if (are_in_names[i]) {
      text += kPartOfName;
    } else {
      append_char(text, kFirstHoleChar + i);
    }
    holes.push_back({{start, size32(text)},
                     static_cast<std::uint32_t>(source - chart.words.begin()),
                     hole.is_run || chart.positions[source->position].is_run});
    text += holed.pieces[i + 1];
  }
  return holes;
}

// The pattern may leave a statement's `;` to the text around it, and then so may the replacement.
std::optional<Chart> Replacement::parse(const std::vector<Hole>& holes) {
  const PatternLanguage& language = pattern.language();
  const Kinds& kinds = pattern.kinds();
  std::optional<Chart> chart = make_chart(language.phrases(), kinds, text, holes);
  if (!chart && !pattern.chart().is_clause && kinds.semicolon() != kNone) {
    chart = make_chart(language.phrases(), kinds, text + ";", holes);
    wants_semicolon = chart.has_value();
  }
  if (!chart && !text.empty()) chart = make_chart(language.clauses(), kinds, text, holes);
  return chart;
}

void Replacement::take_words(const Chart& chart, const std::vector<SpeltHole>& holes) {
  const Kinds& kinds = pattern.kinds();
  is_parsed = true;
  is_clause = chart.is_clause;
  for (const Chart::Word& own : chart.words) {
    const Chart::Position& position = chart.positions[own.position];
    Word word{.span = own.span, .is_one_token = own.is_one_token};
    if (own.is_one_token && position.hole != kNone) {
      word.source = holes[position.hole].source;
      word.is_run = holes[position.hole].is_run;
    } else if (own.is_one_token) {
      word.literal = position.literal;
      word.goes_with_item = kinds.is_separator(word.literal) &&
                            (std::ranges::any_of(position.edges, &Chart::Edge::is_item) ||
                             std::ranges::any_of(position.owners, [&](const Chart::Edge& owner) {
                               return kinds.separates(word.literal, owner.kind);
                             }));
    }
    words.push_back(word);
  }
  // A separator after the last item is up to the place of each match.
  if (!words.empty() && words.back().span.end > text.size()) {
    wants_semicolon = true;
    words.pop_back();
  } else if (chart.run_end > 0 && chart.run_end < chart.size()) {
    wants_semicolon =
        words.back().literal == kinds.semicolon() && pattern.chart().run_end + 1 != pattern.chart().size();
    text[words.back().span.start] = ' ';
    words.pop_back();
    text.erase(without_last(text, kBlanks).size());
  }
  for (const SpeltHole& hole : holes) {
    const auto word =
        std::ranges::partition_point(words, [&](const Word& it) { return it.span.end <= hole.span.start; });
    const bool is_in_word = word != words.end() && word->span.start <= hole.span.start;
    if (is_in_word && word->source != kNone) continue;
    splices.push_back({hole.span, hole.source});
    if (is_in_word) word->has_splice = true;
  }
}

void Replacement::take_phrases(const Chart& chart) {
  // Alone, `T *p;` could also be a product. It means what it does among other statements.
  const auto is_listed_root = [](const Chart::Edge& edge) { return edge.is_root && edge.is_listed; };
  is_one_statement =
      text.ends_with(';') && !chart.positions.empty() &&
      std::ranges::any_of(chart.positions[0].edges, is_listed_root) &&
      std::ranges::none_of(chart.positions, [](const Chart::Position& it) { return it.hole != kNone; });
  std::vector<std::uint32_t> word_at(chart.size() + 1, kNone);
  for (std::uint32_t word = 0; word < chart.words.size(); ++word) word_at[chart.words[word].position] = word;
  word_at.back() = size();
  const auto add = [&](const Chart::Edge& edge, std::vector<Phrase>& list) {
    if (word_at[edge.start] != kNone && word_at[edge.end] != kNone && pattern.kinds().is_named(edge.kind))
      list.push_back(
          {{word_at[edge.start], word_at[edge.end]}, edge.kind, edge.is_root, edge.needs_two_items});
  };
  owners.resize(size());
  for (std::uint32_t at = 0; at < chart.size(); ++at) {
    const Chart::Position& position = chart.positions[at];
    for (const Chart::Edge& edge : position.edges) {
      if (!runs_into_next_item(chart, edge) && !(is_one_statement && edge.is_root && !edge.is_listed))
        add(edge, phrases);
      is_one_phrase = is_one_phrase ||
                      (edge.is_root && (pattern.kinds().is_container(edge.kind) && chart.is_natively_a_run
                                            ? can_be_bracketed(edge.kind)
                                            : !chart.is_natively_a_run));
    }
    if (word_at[at] >= size() || std::ranges::any_of(position.edges, &Chart::Edge::is_item)) continue;
    for (const Chart::Edge& owner : position.owners) add(owner, owners[word_at[at]]);
  }
  if (chart.run_end > 0 && size() > 0 &&
      (words.front().is_run || words.back().is_run || has_item_on_new_line(chart)))
    is_one_phrase = false;
}

void Replacement::take_pieces(const std::vector<SpeltHole>& holes) {
  std::uint32_t from = 0;
  bool has_splice = false;
  const auto take_piece = [&](std::uint32_t to) {
    const std::string_view piece = text_of({from, to});
    const std::uint32_t start = to - size32(without_first(piece, kBlanks));
    if (start < to) {
      words.push_back({.span = {start, from + size32(without_last(piece, kBlanks))},
                       .is_one_token = false,
                       .has_splice = std::exchange(has_splice, false)});
    }
  };
  for (const SpeltHole& hole : holes) {
    if (text_of(hole.span) == kPartOfName) {
      splices.push_back({hole.span, hole.source});
      has_splice = true;
      continue;
    }
    take_piece(hole.span.start);
    words.push_back({.span = hole.span, .source = hole.source, .is_run = hole.is_run});
    from = hole.span.end;
  }
  take_piece(size32(text));
  is_clause = true;
}

void Replacement::pair_with_pattern() {
  const Chart& chart = pattern.chart();
  const auto name_of = [&](std::uint32_t word) -> std::string_view {
    return pattern.holes()[chart.positions[chart.words[word].position].hole].name;
  };
  std::vector<AlignedWord> from;
  for (const Chart::Word& word : chart.words) {
    const bool is_hole = chart.positions[word.position].hole != kNone;
    from.push_back({is_hole ? name_of(size32(from)) : chart.text_of(word.span), is_hole});
  }
  std::vector<AlignedWord> to;
  for (const Word& word : words)
    to.push_back({word.source != kNone ? name_of(word.source) : text_of(word.span), word.source != kNone});

  const std::vector<std::uint32_t> partners = align(from, to);
  const std::vector<std::uint32_t> other_brackets = match_brackets(to);
  heirs.assign(from.size(), kNone);
  for (std::uint32_t at = 0; at < size(); ++at) {
    Word& word = words[at];
    word.partner = partners[at];
    if (other_brackets[at] < at) word.opener = other_brackets[at];
    // Of equal captures, each keeps its own layout and comments.
    if (word.source != kNone && word.partner != kNone && to[at].text == from[word.partner].text)
      word.source = word.partner;
    const std::uint32_t origin = word.source != kNone ? word.source : word.partner;
    if (origin != kNone && heirs[origin] == kNone) heirs[origin] = at;
    const bool repeats_gap = at > 0 && word.partner != kNone && word.partner > 0 &&
                             words[at - 1].partner == word.partner - 1 &&
                             has_line_break(pattern_gap_before(word.partner));
    adds_lines = adds_lines || (has_line_break(text_of(gap_before(at))) && !repeats_gap);
  }
}

TextSpan Replacement::gap_before(std::uint32_t word) const {
  return {word == 0 ? 0 : words[word - 1].span.end, word == size() ? size32(text) : words[word].span.start};
}

std::string_view Replacement::pattern_gap_before(std::uint32_t pattern_word) const {
  const Chart& chart = pattern.chart();
  return chart.text_of({chart.words[pattern_word - 1].span.end, chart.words[pattern_word].span.start});
}

std::vector<Replacement::Phrase> Replacement::lists_around(std::uint32_t word) const {
  std::vector<Phrase> lists;
  if (!words[word].is_run) return lists;
  const std::uint32_t brackets = word > 0 && word + 1 < size() && words[word + 1].opener == word - 1 ? 1 : 0;
  for (const Phrase& phrase : phrases) {
    if (phrase.needs_two_items && pattern.kinds().has_comma_list(phrase.kind) &&
        (phrase.words == WordRange{word, word + 1} ||
         phrase.words == WordRange{word - brackets, word + 1 + brackets}))
      lists.push_back(phrase);
  }
  return lists;
}

bool Replacement::can_be_bracketed(std::uint32_t kind) const {
  return std::ranges::any_of(enclosures, [&](const Enclosure& it) {
    return it.role == Enclosure::Role::brackets && it.holds.contains(kind);
  });
}

}  // namespace coppice::internal
