#include "rewrite/draft_writer.hpp"

#include <algorithm>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

// The length of the text's first line with its end, if that line is blank. Else 0.
std::size_t blank_line_length(std::string_view text) {
  const std::string_view rest = without_first(text, kSpaces);
  if (!has_line_break(rest.substr(0, 1))) return 0;
  return text.size() - rest.size() + (rest.starts_with("\r\n") ? 2 : 1);
}

}  // namespace

std::string shifted(std::string_view text, const Shift& shift, bool precedes_word) {
  std::string result;
  for (std::size_t end = text.find_first_of(kLineBreaks); end != std::string_view::npos;
       end = text.find_first_of(kLineBreaks)) {
    result += text.substr(0, end + 1);
    text.remove_prefix(end + 1);
    const bool is_last = precedes_word && !has_line_break(text);
    if (!is_last && (text.empty() || blank_line_length(text) > 0)) continue;
    std::string_view from = shift.from;
    std::string_view to = shift.to;
    // A line of code that stands further left than the first moves as far.
    while (is_last && !text.starts_with(from) && !to.empty() && from.back() == to.back()) {
      from.remove_suffix(1);
      to.remove_suffix(1);
    }
    if (!text.starts_with(from)) continue;
    result += to;
    text.remove_prefix(from.size());
  }
  return result.append(text);
}

std::string DraftWriter::indentation() const {
  return draft_.words.empty() || has_line_break(gap_) ? std::string(leading_spaces(last_line(gap_)))
                                                      : indentation_;
}

bool DraftWriter::starts_line() const {
  return (draft_.words.empty() || has_line_break(gap_)) && is_blank(last_line(gap_));
}

void DraftWriter::add_word(std::string_view text, Draft::Word word) {
  if (has_deferred() && blank_line_length(text) > 0) put_deferred();
  if (gap_.empty() && !draft_.text.empty() && !text.empty() &&
      (joint_ == Joint::blank ||
       (joint_ == Joint::between_words && is_word_byte(draft_.text.back()) && is_word_byte(text.front()))))
    gap_ = " ";
  if (draft_.words.empty() || has_line_break(gap_)) indentation_ = leading_spaces(last_line(gap_));
  draft_.text += gap_;
  word.span = {size32(draft_.text), size32(draft_.text.append(text))};
  word.follows_gap = std::exchange(draft_.ends_in_gap, false);
  draft_.words.push_back(word);
  if (word.form != Draft::Word::Form::spare) ++meant_count_;
  gap_.clear();
  joint_ = Joint::tight;
  closing_up_.reset();
}

void DraftWriter::drop_last_word() {
  const Draft::Word word = draft_.words.back();
  draft_.words.pop_back();
  const std::uint32_t end = draft_.words.empty() ? 0 : draft_.words.back().span.end;
  gap_.insert(0, draft_.text, end, word.span.start - end);
  draft_.text.resize(end);
  if (word.form != Draft::Word::Form::spare) --meant_count_;
}

void DraftWriter::add_gap(std::string_view text) {
  if (closing_up_) return join_gaps(text);
  if (has_deferred() && blank_line_length(text) > 0) put_deferred();
  gap_ += text;
}

void DraftWriter::add_old_gap(std::string_view text, const Shift& shift, std::size_t line_break) {
  if (has_deferred() && line_break != std::string_view::npos && line_break > 0) {
    add_gap(shifted(text.substr(0, line_break), shift, false));
    text.remove_prefix(line_break);
  }
  add_gap(shift.from == shift.to ? text : shifted(text, shift, true));
}

void DraftWriter::break_line(const std::string& indentation) {
  const bool is_at_start = starts_line();
  gap_.erase(without_last(gap_, kSpaces).size());
  if (!is_at_start) {
    put_deferred();
    gap_ += line_end_;
  }
  gap_ += indentation;
}

void DraftWriter::put_deferred() {
  for (const auto& [comment, company] : std::exchange(deferred_, {})) {
    if (!starts_line()) {
      const bool joins =
          company == Company::comments || (company == Company::code && is_blank(last_line(gap_)));
      const std::string_view spaces = leading_spaces(comment);
      const std::string before =
          joins ? std::string(spaces.empty() ? " " : spaces) : std::string(line_end_) + indentation();
      gap_.erase(without_last(gap_, kSpaces).size()).append(before);
    }
    gap_ += without_first(comment, kBlanks);
  }
}

void DraftWriter::close_up(Dropped dropped) {
  closing_up_ = dropped;
  set_joint(Joint::between_words);
}

void DraftWriter::join_gaps(std::string_view after) {
  const Dropped dropped = *std::exchange(closing_up_, std::nullopt);
  const bool ends_line = blank_line_length(after) > 0;
  if (ends_line && has_deferred()) {
    add_gap(after);
  } else if (dropped == Dropped::separator_before && is_blank(gap_)) {
    gap_ = after;
  } else if (starts_line() && ends_line) {
    drop_line(after);
  } else if (!starts_line() && (ends_line || (after.empty() && dropped != Dropped::separator_after))) {
    gap_.erase(without_last(gap_, kSpaces).size()).append(after);
  } else {
    gap_ += gap_.empty() && !draft_.words.empty() && !is_blank(after) ? after : without_first(after, kSpaces);
  }
}

// Of the blank lines before and after it, the longer run stays.
void DraftWriter::drop_line(std::string_view after) {
  gap_.erase(without_last(gap_, kSpaces).size());
  after.remove_prefix(blank_line_length(after));
  const std::string_view blank = std::string_view(gap_).substr(without_last(gap_, kBlanks).size());
  auto spare = std::ranges::count(blank, line_end_.back()) - 1;
  while ((spare-- > 0 || (draft_.words.empty() && gap_.empty())) && blank_line_length(after) > 0)
    after.remove_prefix(blank_line_length(after));
  gap_ += after;
}

void DraftWriter::finish() {
  put_deferred();
  draft_.text += gap_;
}

}  // namespace coppice::internal
