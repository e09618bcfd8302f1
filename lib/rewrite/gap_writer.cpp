#include "rewrite/gap_writer.hpp"

#include <algorithm>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {

GapWriter::GapWriter(const Decisions& decisions, DraftWriter& writer, const Site& site, const Plan& plan)
    : decisions_(&decisions),
      writer_(&writer),
      site_(&site),
      plan_(&plan),
      first_word_(writer.word_count()),
      indentations_(decisions.replacement.size()),
      is_written_(site.remarks.size()) {
  start_lines();
}

void GapWriter::note_word(std::uint32_t word) {
  indentations_[word] = writer_->indentation();
}

std::string GapWriter::indentation_for(std::string_view own) {
  while (!own.starts_with(levels_.back().first)) levels_.pop_back();
  if (own != levels_.back().first)
    levels_.emplace_back(own, levels_.back().second + std::string(own.substr(levels_.back().first.size())));
  return levels_.back().second;
}

std::string GapWriter::spell(TextSpan span, bool is_indented) {
  const Replacement& replacement = decisions_->replacement;
  std::string text;
  auto splice = std::ranges::lower_bound(replacement.splices, span.start, {},
                                         [](const Replacement::Splice& it) { return it.span.start; });
  for (std::uint32_t at = span.start; at < span.end;) {
    if (splice != replacement.splices.end() && splice->span.start == at) {
      const WordRange words = site_->places[splice->source].words;
      if (!words.empty()) text += decisions_->outline.text_of(decisions_->outline.span_of(words));
      at = (splice++)->span.end;
    } else if (const char c = replacement.text[at++]; c != '\n') {
      text += c;
    } else {
      text += decisions_->line_end;
      const std::string_view own = leading_spaces(replacement.text_of({at, span.end}));
      if (!is_indented) continue;
      at += size32(own);
      if (at == span.end || replacement.text[at] != '\n') text += indentation_for(own);
    }
  }
  return text;
}

void GapWriter::write_lead(std::uint32_t right) {
  const Replacement& replacement = decisions_->replacement;
  write_remarks(right, "");
  if (plan_->defers_comments && writer_->starts_line()) lift_comments();
  for (std::uint32_t word = 0; word <= right && word < replacement.size(); ++word) {
    const TextSpan gap = replacement.gap_before(word);
    if (is_blank(replacement.text_of(gap))) continue;
    if (has_line_break(replacement.text_of(gap))) writer_->break_line(writer_->indentation());
    writer_->add_gap(spell(gap, true));
  }
}

// Those that had a line of their own get one above the replacement.
void GapWriter::lift_comments() {
  const std::string indentation = writer_->indentation();
  for (std::size_t i = 0; i < site_->remarks.size(); ++i) {
    const Remark& remark = site_->remarks[i];
    if (is_written_[i] || !remark.starts_line || remark.is_directive ||
        remark.gap == decisions_->replacement.size())
      continue;
    is_written_[i] = true;
    writer_->add_gap(shifted(decisions_->outline.text_of(remark.span),
                             {std::string(spaces_before(remark)), indentation}, false));
    writer_->break_line(indentation);
  }
}

std::string_view GapWriter::spaces_before(const Remark& remark) const {
  const Outline& outline = decisions_->outline;
  const std::string_view before =
      outline.text_of({outline.gap_before(remark.next_word).start, remark.span.start});
  return before.substr(without_last(before, kSpaces).size());
}

void GapWriter::write_between(std::uint32_t left, std::uint32_t right, DraftWriter::Dropped dropped) {
  const Replacement& replacement = decisions_->replacement;
  const Outline& outline = decisions_->outline;
  const TextSpan gap = own_gap(left, right, dropped);
  const std::string_view own = replacement.text_of(gap);
  if (open_bracket_after_ != kNone && has_line_break(own)) write_last_words(left);
  if (const std::optional<WordRange> kept = kept_between(left, right)) {
    const std::uint32_t opener = replacement.words[right].opener;
    const std::uint32_t anchor = opener != kNone && !place_of(opener).empty() ? opener : left;
    const Shift shift{std::string(outline.indentation(place_of(anchor).first)), indentations_[anchor]};
    write_kept(*kept, right, shift, false);
    if (has_old_bracket(*kept)) open_bracket_after_ = open_bracket_after_ == kNone ? left : kNone;
    has_kept_lines_ = has_kept_lines_ || writer_->starts_line();
    if (!has_line_break(own) || !writer_->starts_line()) return;
    indentation_for(last_line(own));
    if (levels_.size() > 1) levels_.back().second = writer_->indentation();
    return;
  }
  if (const std::optional<std::string> indentation = own == " " ? line_for(left, right) : std::nullopt)
    return write_remarks(right, decisions_->line_end + *indentation);
  write_remarks(right, spell(gap, true));
  if (right > left + 1) writer_->set_joint(DraftWriter::Joint::between_words);
  for (std::uint32_t word = left + 1; word <= right; ++word) {
    const TextSpan other = replacement.gap_before(word);
    if (other.start != gap.start && !is_blank(replacement.text_of(other)))
      writer_->add_gap(spell(other, true));
  }
}

bool GapWriter::precedes_item(std::uint32_t gap) const {
  const Replacement& replacement = decisions_->replacement;
  return gap < replacement.size() && replacement.words[gap].opener == kNone &&
         !decisions_->outline.kinds.is_separator(replacement.words[gap].literal);
}

// In a replacement of one line, items that had lines of their own keep them. Gives the indentation, if a line
// begins between these words.
std::optional<std::string> GapWriter::line_for(std::uint32_t left, std::uint32_t right) {
  const Replacement& replacement = decisions_->replacement;
  const Kinds& kinds = decisions_->outline.kinds;
  if (!plan_->keeps_layout) return std::nullopt;
  const Replacement::Word& before = replacement.words[left];
  const Replacement::Word& after = replacement.words[right];
  const bool is_keyword = after.literal != kNone && is_word_byte(kinds.name(after.literal).front());
  if (body_after_ != kNone &&
      (after.opener != kNone ? after.opener <= body_after_ : is_keyword && before.is_run))
    return indentations_[std::exchange(body_after_, kNone)];
  const bool follows_item =
      kinds.is_comma_or_semicolon(before.literal) || replacement.text_of(before.span) == "}";
  if (has_kept_lines_ && (follows_item ? stands_on_own_lines(right) || (left > 0 && before.goes_with_item &&
                                                                        stands_on_own_lines(left - 1))
                                       : stands_on_own_lines(left) && precedes_item(right)))
    return indentations_[left];
  const WordRange body = stands_on_own_lines(right) ? site_->places[after.source].words : WordRange();
  if (body.empty() || before.literal == kNone || follows_item || body_after_ != kNone ||
      (decisions_->outline.words[body.end - 1].line == body.first &&
       replacement.text_of(before.span) != "{" && right + 1 == replacement.size()))
    return std::nullopt;
  body_after_ = left;
  has_kept_lines_ = true;
  return indentations_[left] + decisions_->indent_step;
}

// And not several to a line.
bool GapWriter::stands_on_own_lines(std::uint32_t word) const {
  const Outline& outline = decisions_->outline;
  const Replacement::Word& own = decisions_->replacement.words[word];
  const WordRange words = own.is_run ? site_->places[own.source].words : WordRange();
  if (words.empty() || !outline.starts_line(words.first) ||
      !outline.starts_line(words.end +
                           (outline.kinds.is_comma_or_semicolon(outline.kind_of(words.end)) ? 1 : 0)))
    return false;
  const std::uint32_t first = outline.first_phrase_in(words);
  const std::uint32_t second = first == kNone ? words.end : outline.phrases[first].words.end + 1;
  return second >= words.end || outline.words[second].line != words.first;
}

TextSpan GapWriter::own_gap(std::uint32_t left, std::uint32_t right, DraftWriter::Dropped dropped) const {
  const Replacement& replacement = decisions_->replacement;
  const TextSpan first = replacement.gap_before(left + 1);
  const TextSpan last = replacement.gap_before(right);
  if (has_line_break(replacement.text_of(last)) || dropped == DraftWriter::Dropped::separator_before)
    return last;
  if (has_line_break(replacement.text_of(first)) || dropped == DraftWriter::Dropped::separator_after)
    return first;
  return last.start == last.end ? last : first;
}

WordRange GapWriter::place_of(std::uint32_t word) const {
  const std::uint32_t partner = decisions_->replacement.words[word].partner;
  return partner == kNone ? WordRange() : site_->places[partner].words;
}

std::uint32_t GapWriter::next_placed_word(std::uint32_t pattern_word) const {
  while (++pattern_word < site_->places.size()) {
    if (!site_->places[pattern_word].words.empty()) return site_->places[pattern_word].words.first;
  }
  return kNone;
}

std::uint32_t GapWriter::previous_placed_end(std::uint32_t pattern_word) const {
  while (pattern_word-- > 0) {
    if (!site_->places[pattern_word].words.empty()) return site_->places[pattern_word].words.end;
  }
  return kNone;
}

bool GapWriter::has_old_line_break(WordRange between) const {
  return decisions_->outline.words[between.end].line >= between.first;
}

bool GapWriter::has_old_bracket(WordRange between) const {
  for (std::uint32_t word = between.first; word < between.end; ++word) {
    if (!decisions_->outline.kinds.is_separator(decisions_->outline.words[word].kind)) return true;
  }
  return false;
}

std::optional<WordRange> GapWriter::kept_between(std::uint32_t left, std::uint32_t right) const {
  const Replacement& replacement = decisions_->replacement;
  if (!plan_->keeps_layout) return std::nullopt;
  bool has_break = false;
  for (std::uint32_t word = left + 1; word <= right; ++word) {
    const std::string_view gap = replacement.text_of(replacement.gap_before(word));
    if (!is_blank(gap)) return std::nullopt;
    has_break = has_break || has_line_break(gap);
  }
  const std::uint32_t before = replacement.words[left].partner;
  const std::uint32_t after = replacement.words[right].partner;
  if (const std::uint32_t next = place_of(left).empty() ? kNone : next_placed_word(before); next != kNone) {
    const WordRange between{place_of(left).end, next};
    const bool is_broken = has_old_line_break(between);
    const bool follows_pattern = !has_break && !has_line_break(replacement.pattern_gap_before(before + 1));
    if (!place_of(right).empty() && next == place_of(right).first) {
      const bool is_same =
          right - left == after - before &&
          replacement.text_of(replacement.gap_before(left + 1)) ==
              replacement.pattern_gap_before(before + 1) &&
          replacement.text_of(replacement.gap_before(right)) == replacement.pattern_gap_before(after);
      if (is_same ? is_broken || !has_break || !replacement.adds_lines : follows_pattern && is_broken)
        return between;
    }
    const bool opens = is_opening_bracket(replacement.text_of(replacement.words[left].span)) &&
                       replacement.words[right].opener == kNone;
    if ((opens && follows_pattern && is_broken) || (has_old_bracket(between) && open_bracket_after_ == kNone))
      return between;
  }
  if (replacement.words[right].opener == kNone || place_of(right).empty() || has_break || !has_kept_lines_)
    return std::nullopt;
  const WordRange between{previous_placed_end(after), place_of(right).first};
  if (between.first == kNone || has_line_break(replacement.pattern_gap_before(after)) ||
      !has_old_line_break(between))
    return std::nullopt;
  return between;
}

void GapWriter::write_kept(WordRange between, std::uint32_t gap, const Shift& shift, bool ends_with_word) {
  const Outline& outline = decisions_->outline;
  const std::uint32_t last_gap = between.end - (ends_with_word ? 1 : 0);
  bool is_whole = true;
  for (std::size_t i = 0; i < site_->remarks.size(); ++i) {
    const Remark& remark = site_->remarks[i];
    const bool is_inside = remark.next_word >= between.first && remark.next_word <= last_gap;
    const bool is_due = !is_written_[i] && remark.gap <= gap;
    is_whole = is_whole && (is_inside ? is_due && !(plan_->defers_comments && !remark.is_directive)
                                      : !is_due || ends_with_word);
  }
  for (std::uint32_t word = between.first; word <= last_gap; ++word) {
    if (is_whole) writer_->add_old_gap(outline.text_of(outline.gap_before(word)), shift);
    if (word == between.end) break;
    writer_->add_spare_word(outline.text_of(word));
    has_kept_words_ = true;
  }
  for (std::size_t i = 0; i < site_->remarks.size() && is_whole; ++i) {
    if (site_->remarks[i].next_word >= between.first && site_->remarks[i].next_word <= last_gap)
      is_written_[i] = true;
  }
  if (is_whole || ends_with_word) return;
  const std::string_view last = outline.text_of(outline.gap_before(between.end));
  write_remarks(
      gap, outline.starts_line(between.end)
               ? shifted(decisions_->line_end + std::string(outline.indentation(between.end)), shift, true)
               : std::string(last.substr(without_last(last, kSpaces).size())));
}

void GapWriter::write_last_words(std::uint32_t left) {
  const std::uint32_t opened = std::exchange(open_bracket_after_, kNone);
  const WordRange rest{previous_placed_end(size32(site_->places)), site_->words.end};
  if (!plan_->keeps_layout || rest.empty() ||
      (has_old_bracket(rest) ? opened == kNone : place_of(left).end != rest.first))
    return;
  const std::uint32_t anchor = opened != kNone ? opened : left;
  write_kept(rest, decisions_->replacement.size(),
             {std::string(decisions_->outline.indentation(place_of(anchor).first)), indentations_[anchor]},
             true);
}

void GapWriter::write_tail(std::uint32_t left) {
  const Replacement& replacement = decisions_->replacement;
  write_remarks(kNone, "");
  for (std::uint32_t word = left == kNone ? replacement.size() : left + 1; word <= replacement.size();
       ++word) {
    const TextSpan gap = replacement.gap_before(word);
    if (is_blank(replacement.text_of(gap))) continue;
    const std::string text = spell(gap, true);
    const bool has_own_line = has_line_break(text.substr(0, text.find_first_not_of(kBlanks)));
    if (!plan_->defers_comments) {
      writer_->add_gap(text);
      if (has_own_line) end_line(levels_.front().second);
      continue;
    }
    writer_->defer(text, has_own_line ? DraftWriter::Company::none : DraftWriter::Company::comments);
  }
}

// Unless the old text after the match does so.
void GapWriter::end_line(const std::string& indentation) {
  const Outline& outline = decisions_->outline;
  const std::uint32_t next = site_->words.end + (plan_->takes_terminator ? 1 : 0);
  if (has_line_break(without_first(outline.text_of(outline.gap_before(next)), kSpaces).substr(0, 1))) return;
  writer_->break_line(indentation);
  writer_->close_up(DraftWriter::Dropped::nothing);
}

void GapWriter::write_remarks(std::uint32_t up_to_gap, std::string_view blank) {
  const Outline& outline = decisions_->outline;
  const std::string outer = writer_->indentation();
  const bool is_inside = up_to_gap != kNone && writer_->word_count() > first_word_;
  const std::string inner = has_line_break(blank) ? std::string(leading_spaces(last_line(blank)))
                                                  : outer + (is_inside ? decisions_->indent_step : "");
  const Remark* last = nullptr;
  for (std::size_t i = 0; i < site_->remarks.size() && site_->remarks[i].gap <= up_to_gap; ++i) {
    if (is_written_[i]) continue;
    is_written_[i] = true;
    const Remark& remark = site_->remarks[i];
    const std::string_view spaces = spaces_before(remark);
    // The last comment of a body is indented as the body is.
    const bool ends_body = remark.starts_line && outer.size() > inner.size() &&
                           remark.next_word < outline.size() &&
                           spaces.size() > outline.indentation(remark.next_word).size();
    const std::string& indentation = ends_body ? outer : inner;
    const bool is_far_left = remark.is_directive && remark.starts_line && spaces.empty();
    const std::string text =
        remark.starts_line && !remark.is_directive
            ? shifted(outline.text_of(remark.span), {std::string(spaces), indentation}, false)
            : std::string(outline.text_of(remark.span));
    if (!remark.is_directive && remark.ends_line && (plan_->defers_comments || up_to_gap == kNone) &&
        !writer_->starts_line()) {
      writer_->defer(std::string(spaces) + text,
                     remark.starts_line ? DraftWriter::Company::none : DraftWriter::Company::code);
      continue;
    }
    if (remark.starts_line || (last != nullptr && last->ends_line)) {
      writer_->break_line(is_far_left ? "" : indentation);
    } else if (writer_->gap().empty() || last != nullptr) {
      const bool opens_brackets = last == nullptr && !remark.ends_line && writer_->follows_opening_bracket();
      writer_->add_gap(spaces.empty() && remark.ends_line ? " " : opens_brackets ? "" : spaces);
    }
    writer_->add_gap(text);
    last = &remark;
  }
  if (last == nullptr) return blank.empty() ? void() : writer_->add_gap(blank);
  if (!last->ends_line) {
    const std::string_view after = outline.text_of({last->span.end, outline.gap_before(last->next_word).end});
    writer_->add_gap(blank.empty() && precedes_item(up_to_gap) ? leading_spaces(after) : blank);
  } else if (has_line_break(without_first(blank, kSpaces).substr(0, 1))) {
    writer_->add_gap(without_first(blank, kSpaces));
  } else if (up_to_gap == kNone) {
    end_line(inner);
  } else {
    writer_->break_line(up_to_gap < decisions_->replacement.size() && !precedes_item(up_to_gap) ? outer
                                                                                                : inner);
    if (!is_blank(blank)) writer_->add_gap(without_first(blank, kSpaces));
    if (decisions_->replacement.size() == up_to_gap) writer_->close_up(DraftWriter::Dropped::nothing);
  }
}

}  // namespace coppice::internal
