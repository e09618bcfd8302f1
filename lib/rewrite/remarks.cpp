// Where the comments and directives of a match go. Each belongs to a word of the pattern, and stays beside
// the word of the replacement that repeats it, or else beside the nearest one that is repeated.
#include <algorithm>

#include "rewrite/directives.hpp"
#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

class RemarkPlacer {
 public:
  RemarkPlacer(Site& site, const Outline& outline, const Replacement& replacement, Comments& comments)
      : site_(site), outline_(outline), replacement_(replacement), comments_(comments) {}

  void run() {
    std::uint32_t left = kNone;
    for (std::uint32_t right = 0; right <= size32(site_.places); ++right) {
      const bool is_end = right == site_.places.size();
      if (!is_end && site_.places[right].words.empty()) continue;
      const std::uint32_t from = left == kNone ? site_.words.first + 1 : site_.places[left].words.end;
      const std::uint32_t to = is_end ? site_.words.end - 1 : site_.places[right].words.first;
      for (std::uint32_t word = from; word <= to; ++word) {
        for (const Remark& remark : remarks_before(word)) keep_or_drop(remark, left, is_end ? kNone : right);
      }
      if (is_end) break;
      if (is_hole(right) && heir(right) == kNone) drop_capture(right);
      left = right;
    }
    if (left != kNone) take_last_comment(left);
    std::ranges::stable_sort(site_.remarks, {}, &Remark::gap);
    site_.crosses_directive =
        has_remark() && crosses_directive(site_, outline_, replacement_, comments_.in(site_.span));
  }

 private:
  [[nodiscard]] const Chart::Position& position(std::uint32_t pattern_word) const {
    const Chart& chart = replacement_.pattern.chart();
    return chart.positions[chart.words[pattern_word].position];
  }
  [[nodiscard]] bool is_hole(std::uint32_t word) const {
    return word != kNone && position(word).hole != kNone;
  }
  [[nodiscard]] bool is_punctuation(std::uint32_t word) const {
    return word == kNone || (position(word).literal != kNone &&
                             !is_word_byte(outline_.kinds.name(position(word).literal).front()));
  }
  [[nodiscard]] std::uint32_t heir(std::uint32_t word) const {
    return word == kNone || site_.is_deleted ? kNone : replacement_.heirs[word];
  }

  std::vector<Remark> remarks_before(std::uint32_t word) {
    std::vector<Remark> remarks;
    const TextSpan gap = outline_.gap_before(word);
    if (is_blank(outline_.text_of(gap))) return remarks;
    const auto add = [&](TextSpan span, bool is_directive) {
      span.end = span.start + size32(without_last(outline_.text_of(span), kBlanks));
      span.start = span.end - size32(without_first(outline_.text_of(span), kBlanks));
      // A backslash that joins two lines says nothing.
      if (outline_.text_of(span).find_first_not_of(" \t\r\n\f\v\\") == std::string_view::npos) return;
      const std::string_view before = without_last(outline_.text_of({gap.start, span.start}), kSpaces);
      const std::string_view after = without_first(outline_.text_of({span.end, gap.end}), kSpaces);
      remarks.push_back({span, is_directive,
                         !before.empty() && has_line_break(before.substr(before.size() - 1)),
                         after.empty() ? word == outline_.size() : has_line_break(after.substr(0, 1)), word});
    };
    std::uint32_t from = gap.start;
    for (const Comment& comment : comments_.in(gap)) {
      if (comment.start < from) continue;
      add({std::exchange(from, comment.end), comment.start}, false);
      add({comment.start, comment.end}, is_directive(outline_, comment));
    }
    add({from, gap.end}, false);
    return remarks;
  }

  void keep_or_drop(Remark remark, std::uint32_t left, std::uint32_t right) {
    if (site_.is_deleted && !remark.is_directive) return site_.dropped_comments.push_back(remark.span);
    remark.gap = gap_for(remark, left, right);
    site_.remarks.push_back(remark);
  }

  void drop_capture(std::uint32_t hole) {
    const WordRange words = site_.places[hole].words;
    for (std::uint32_t word = words.first + 1; word < words.end; ++word) {
      for (Remark remark : remarks_before(word)) {
        remark.gap = nearest_gap(hole, hole);
        remark.is_directive ? site_.remarks.push_back(remark) : site_.dropped_comments.push_back(remark.span);
      }
    }
  }

  // The comment after a match stays on the line of its last word, where the replacement goes on below that.
  void take_last_comment(std::uint32_t last) {
    if (heir(last) == kNone || site_.places[last].words.end != site_.words.end) return;
    const bool is_tall = is_hole(last) && outline_.starts_line(site_.places[last].words.first);
    const TextSpan rest = replacement_.gap_before(heir(last) + 1);
    if (!has_line_break(replacement_.text_of({rest.start, is_tall ? size32(replacement_.text) : rest.end})))
      return;
    std::vector<Remark> remarks = remarks_before(site_.words.end);
    if (remarks.empty() || remarks[0].starts_line || !remarks[0].ends_line || remarks[0].is_directive) return;
    remarks[0].gap = heir(last) + 1;
    site_.last_byte = remarks[0].span.end;
    site_.remarks.push_back(remarks[0]);
  }

  // A remark is about what follows it, unless it ends a line of code or only punctuation follows.
  [[nodiscard]] std::uint32_t gap_for(const Remark& remark, std::uint32_t left, std::uint32_t right) const {
    const bool trails = !remark.starts_line && remark.ends_line;
    const bool is_about_left = trails || (is_punctuation(right) && (is_hole(left) || !remark.starts_line));
    if (!is_about_left && heir(right) != kNone) return heir(right);
    if (left != kNone && left > 0 && trails && outline_.kinds.is_comma_or_semicolon(position(left).literal) &&
        is_hole(left - 1) && heir(left - 1) != kNone)
      return gap_after(heir(left - 1), true);
    if (heir(left) != kNone)
      return gap_after(heir(left), trails && (right == kNone || heir(right) != heir(left) + 1));
    if (heir(right) != kNone) return heir(right);
    const std::uint32_t nearest = nearest_gap(left, right);
    return remark.starts_line && !remark.is_directive ? line_start_near(nearest) : nearest;
  }

  // The next gap with a line break, or else the last one before, or the start of a match that begins a line.
  [[nodiscard]] std::uint32_t line_start_near(std::uint32_t gap) const {
    const auto has_break = [&](std::uint32_t at) {
      return has_line_break(replacement_.text_of(replacement_.gap_before(at)));
    };
    for (std::uint32_t at = gap; at < replacement_.size(); ++at) {
      if (has_break(at)) return at;
    }
    for (std::uint32_t at = gap; at > 0; --at) {
      if (has_break(at)) return at;
    }
    const bool follows_opener = gap > 0 && replacement_.text_of(replacement_.words[gap - 1].span) == "{";
    return outline_.starts_line(site_.words.first) && !follows_opener ? 0 : gap;
  }

  [[nodiscard]] std::uint32_t gap_after(std::uint32_t word, bool and_separator) const {
    const bool has_separator = word + 1 < replacement_.size() &&
                               outline_.kinds.is_comma_or_semicolon(replacement_.words[word + 1].literal);
    return word + (and_separator && has_separator ? 2 : 1);
  }

  [[nodiscard]] std::uint32_t nearest_gap(std::uint32_t left, std::uint32_t right) const {
    const std::uint32_t count = size32(site_.places);
    for (std::uint32_t distance = 0; distance < count; ++distance) {
      if (left != kNone && left >= distance && heir(left - distance) != kNone)
        return heir(left - distance) + 1;
      if (right != kNone && right + distance < count && heir(right + distance) != kNone)
        return heir(right + distance);
    }
    return 0;
  }

  // A long match is not searched for one: that would be quadratic where matches nest.
  [[nodiscard]] bool has_remark() const {
    constexpr std::uint32_t kLongestSearch = 200;
    for (std::uint32_t word = site_.words.first + 1; word < site_.words.end; ++word) {
      if (word > site_.words.first + kLongestSearch || !is_blank(outline_.text_of(outline_.gap_before(word))))
        return true;
    }
    return false;
  }

  Site& site_;
  const Outline& outline_;
  const Replacement& replacement_;
  Comments& comments_;
};

}  // namespace

std::span<const Comment> Comments::in(TextSpan span) {
  if (!all_) all_ = list_();
  return {std::ranges::lower_bound(*all_, span.start, {}, &Comment::start),
          std::ranges::lower_bound(*all_, span.end, {}, &Comment::start)};
}

void place_remarks(Site& site, const Outline& outline, const Replacement& replacement, Comments& comments) {
  RemarkPlacer(site, outline, replacement, comments).run();
}

}  // namespace coppice::internal
