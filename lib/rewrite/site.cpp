#include "rewrite/site.hpp"

#include <algorithm>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

void place_captures(Site& site, const FoundMatch& match, const Outline& outline, const Chart& chart) {
  for (const Chart::Word& word : chart.words) {
    Site::Place& place = site.places.emplace_back();
    const std::uint32_t hole = chart.positions[word.position].hole;
    if (hole == kNone) continue;
    const Captured& capture = match.captures[hole];
    if (const WordRange words = outline.words_in(capture.span); !words.empty()) {
      place = {{words.first - (capture.shares_before ? 1 : 0), words.end + (capture.shares_after ? 1 : 0)},
               capture.shares_before,
               capture.shares_after};
    }
  }
}

// Between two captures, the pattern and the match have the same words, but for separators and brackets that
// either may lack.
void place_fixed_words(Site& site, const Outline& outline, const Chart& chart) {
  std::uint32_t next = site.words.first;
  std::uint32_t capture = 0;  // the next one that is not empty
  for (std::uint32_t at = 0; at < chart.words.size(); ++at) {
    const Chart::Position& position = chart.positions[chart.words[at].position];
    if (!site.places[at].words.empty()) next = site.places[at].words.end;
    if (position.hole != kNone) continue;
    while (capture < chart.words.size() && (capture <= at || site.places[capture].words.empty())) ++capture;
    const std::uint32_t limit =
        capture < chart.words.size() ? site.places[capture].words.first : site.words.end;
    for (std::uint32_t word = next; word < limit; ++word) {
      if (outline.words[word].kind == position.literal ||
          outline.text_of(word) == chart.text_of(chart.words[at].span)) {
        site.places[at].words = {word, next = word + 1};
        break;
      }
      if (outline.kinds.is_named(outline.words[word].kind) ||
          (outline.kinds.is_separator(position.literal) &&
           !outline.kinds.is_separator(outline.words[word].kind)))
        break;
    }
  }
}

void find_parent(Site& site, const Outline& outline) {
  site.phrase = outline.phrase_of(site.words);
  const std::uint32_t first = outline.first_phrase_in(site.words);
  site.parent = first != kNone ? outline.phrases[first].parent : outline.words[site.words.first].parent;
  const Outline::Phrase& parent = outline.phrases[site.parent];
  const std::uint32_t after = outline.kind_of(site.words.end);
  const auto is_line_end = [&](std::uint32_t word) {
    return word < outline.size() && is_blank(outline.text_of(word));
  };
  const bool precedes_semicolon =
      after != kNone && after == outline.kinds.semicolon() && !outline.kinds.separates(after, parent.kind);
  site.has_terminator = site.phrase != kNone && site.parent != 0 &&
                        (precedes_semicolon || is_line_end(site.words.end)) &&
                        parent.words == WordRange{site.words.first, site.words.end + 1};
  if (const std::uint32_t last = site.words.end - (site.has_terminator ? 0 : 1); is_line_end(last))
    site.terminator = outline.text_of(last);
}

}  // namespace

std::vector<Site> find_sites(const std::vector<FoundMatch>& matches, const Outline& outline,
                             const Replacement& replacement) {
  const bool has_hole = std::ranges::any_of(
      replacement.words, [](const Replacement::Word& word) { return word.source != kNone; });
  std::vector<Site> sites;
  std::vector<std::uint32_t> open_ends;
  for (const FoundMatch& match : matches) {
    Site site{match.whole.span, outline.words_in(match.whole.span)};
    while (!open_ends.empty() && open_ends.back() <= site.words.first) open_ends.pop_back();
    if (site.words.empty() || (!open_ends.empty() && open_ends.back() < site.words.end) ||
        (!sites.empty() && sites.back().words == site.words))
      continue;
    open_ends.push_back(site.words.end);
    site.last_byte = outline.span_of(site.words).end;
    place_captures(site, match, outline, replacement.pattern.chart());
    place_fixed_words(site, outline, replacement.pattern.chart());
    find_parent(site, outline);
    site.is_deleted = std::ranges::all_of(replacement.words, [&](const Replacement::Word& word) {
      return word.source != kNone ? site.places[word.source].words.empty() : word.goes_with_item && has_hole;
    });
    sites.push_back(std::move(site));
  }
  return sites;
}

}  // namespace coppice::internal
