#include "rewrite/copier.hpp"

#include <algorithm>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {

Copier::Copier(const Decisions& decisions, Draft& draft, DraftWriter& writer, std::span<const WordRange> cuts,
               WordRange words, Role role, std::uint32_t first_site)
    : decisions_(&decisions),
      outline_(&decisions.outline),
      draft_(&draft),
      writer_(&writer),
      cuts_(cuts),
      words_(words),
      role_(role),
      is_name_(role != Role::context && is_name()),
      next_(words.first),
      next_site_(first_site) {
  if (role == Role::context) return;
  shift_ = {std::string(outline_->indentation(words.first)), writer.indentation()};
  gap_start_ = outline_->words[words.first].span.start;
  if (is_name_) draft.names.push_back({writer.meant_count(), writer.meant_count() + words.size()});
}

// Such as `a.b.c`, which may be a type here, a module there, and an expression elsewhere.
bool Copier::is_name() const {
  for (std::uint32_t word = words_.first; word < words_.end; ++word) {
    const std::string_view text = outline_->text_of(word);
    if ((word - words_.first) % 2 == 0 ? !outline_->kinds.is_named(outline_->words[word].kind)
                                       : text != "." && text != "::")
      return false;
  }
  const std::uint32_t site = decisions_->first_site_from(words_.first + 1);
  const bool has_site =
      (site < decisions_->sites.size() && decisions_->sites[site].words.first < words_.end) ||
      (site > 0 && words_.holds(decisions_->sites[site - 1].words));
  return words_.size() > 1 && words_.size() % 2 == 1 && !has_site;
}

// A bare list gives its items to the list that it lands in, unless it is a phrase that brackets could keep
// together. A list hole also takes a tuple apart.
bool Copier::dissolves(std::uint32_t phrase) const {
  const Outline::Phrase& own = outline_->phrases[phrase];
  if (own.has_mark || (own.has_odd_separator && !is_name_)) return false;
  if (outline_->is_bare_list(phrase)) return !decisions_->replacement.can_be_bracketed(own.kind);
  const std::uint32_t second =
      outline_->phrases[std::min(phrase + 1, size32(outline_->phrases) - 1)].words.end;
  return role_ == Role::run && second < own.words.end &&
         outline_->words[second].kind == outline_->kinds.comma();
}

Draft::Phrase Copier::meaning_of(std::uint32_t phrase, WordRange replaced) const {
  using enum Draft::Phrase::Need;
  const Outline::Phrase& own = outline_->phrases[phrase];
  Draft::Phrase meant{.words = {writer_->meant_count(), 0},
                      .kind = own.kind,
                      .need = required,
                      .origin = phrase,
                      .is_bare_list = outline_->is_bare_list(phrase)};
  const bool is_whole_capture = role_ != Role::context && own.words == words_;
  meant.is_list_item = role_ != Role::context &&
                       outline_->kinds.has_comma_list(outline_->phrases[own.parent].kind) &&
                       !decisions_->replacement.can_be_bracketed(own.kind);
  if (replaced.holds(own.words) || decisions_->collapses(phrase) ||
      (outline_->is_forest && !is_whole_capture)) {
    meant.need = allowed;
  } else if (role_ == Role::context) {
    if (!decisions_->collapses(own.parent)) meant.field = own.field;
  } else if (outline_->is_wrapper(phrase) || (is_whole_capture ? dissolves(phrase) : is_name_)) {
    meant.need = allowed;
  } else if (is_name_) {
    meant.kind = Draft::Phrase::kAnyKind;
  }
  return meant;
}

void Copier::open_phrases(std::uint32_t least_end, WordRange replaced) {
  for (std::uint32_t phrase = outline_->first_phrase_in({next_, words_.end});
       phrase < outline_->phrases.size() && outline_->phrases[phrase].words.first == next_ &&
       outline_->phrases[phrase].words.end >= least_end;
       ++phrase) {
    open_.push_back(
        {outline_->phrases[phrase].words.end, append(draft_->phrases, meaning_of(phrase, replaced))});
    std::push_heap(open_.begin(), open_.end());
  }
}

// A phrase of another reading may end inside what was passed over. It stays empty.
void Copier::advance_to(std::uint32_t word) {
  next_ = word;
  for (; !open_.empty() && open_.front().end <= next_; open_.pop_back()) {
    if (open_.front().end == next_) draft_->phrases[open_.front().meant].words.end = writer_->meant_count();
    std::pop_heap(open_.begin(), open_.end());
  }
  if (owed_separator_ == kNone || next_ < owed_until_) return;
  if (writer_->meant_count() > meant_when_owed_) writer_->add_spare_word(outline_->text_of(owed_separator_));
  owed_separator_ = kNone;
}

void Copier::write_gap() {
  TextSpan gap = outline_->gap_before(next_);
  if (gap_start_ > gap.end || (gap_start_ == gap.end && next_ == words_.first)) return;
  gap.start = std::max(gap.start, gap_start_);
  const std::string_view text = outline_->text_of(gap);
  std::size_t line_break = writer_->has_deferred() ? text.find_first_of(kLineBreaks) : std::string_view::npos;
  if (line_break != std::string_view::npos && !is_blank(text.substr(0, line_break))) {
    const std::span<const Comment> comments =
        decisions_->comments.in({gap.start, gap.start + static_cast<std::uint32_t>(line_break)});
    if (comments.empty() || comments.back().end > gap.start + line_break) line_break = std::string_view::npos;
  }
  writer_->add_old_gap(text, shift_, line_break);
}

std::optional<std::uint32_t> Copier::write_on() {
  if (site_ != nullptr) finish_site();
  while (next_ < words_.end) {
    write_gap();
    if (decisions_->moves_down(next_) && !writer_->starts_line())
      writer_->break_line(writer_->indentation() + decisions_->indent_step);
    if (!cuts_.empty() && cuts_.front().first < next_)
      cuts_ = {std::ranges::lower_bound(cuts_, next_, {}, &WordRange::first), cuts_.end()};
    if (!cuts_.empty() && cuts_.front().first == next_ && cuts_.front().end < words_.end) {
      open_phrases(cuts_.front().end + 1);
      advance_to(cuts_.front().end);
      gap_start_ = outline_->words[next_].span.start + 1;
    } else if (find_site()) {
      start_site();
      return next_site_++;
    } else {
      const Outline::Word& word = outline_->words[next_];
      open_phrases(next_ + 1);
      if (word.follows_gap) writer_->note_gap();
      writer_->add_word(outline_->text_of(next_),
                        {.origin = next_,
                         .form = word.is_one_token ? Draft::Word::Form::token : Draft::Word::Form::tokens,
                         .is_context = role_ == Role::context});
      if (word.kind == kErrorType) draft_->has_mistakes = true;
      advance_to(next_ + 1);
    }
  }
  if (role_ == Role::context) write_gap();
  return std::nullopt;
}

bool Copier::find_site() {
  const std::vector<Site>& sites = decisions_->sites;
  if (next_site_ < sites.size() && sites[next_site_].words.first < next_)
    next_site_ = decisions_->first_site_from(next_);
  for (; next_site_ < sites.size() && sites[next_site_].words.first == next_; ++next_site_) {
    if (sites[next_site_].words.end > words_.end) continue;
    draft_->sites.push_back(next_site_);
    if (decisions_->plan(next_site_)) return true;
  }
  return false;
}

Mend Copier::whole_mend() const {
  if (role_ == Role::context || site_->words != words_) return plan_->whole();
  return {.semicolon = plan_->whole().semicolon == Mend::Semicolon::after && !site_->has_terminator
                           ? Mend::Semicolon::after
                           : Mend::Semicolon::none};
}

// Whether an old word is a separator beside the site.
bool Copier::is_separator(std::uint32_t word, bool must_separate) const {
  if (word < words_.first || word >= words_.end) return false;
  const Outline::Word& own = outline_->words[word];
  const std::uint32_t parent =
      site_end_ > site_->words.end ? outline_->phrases[site_->parent].parent : site_->parent;
  const Kinds& kinds = outline_->kinds;
  const std::uint32_t kind = outline_->phrases[parent].kind;
  // A part of a dotted name is no item, and a `;` beside a list with commas mostly ends that list.
  if (own.parent != parent || outline_->text_of(word) == ".") return false;
  if (!must_separate && kinds.is_comma_or_semicolon(own.kind)) return true;
  return kinds.separates(own.kind, kind) && !(own.kind == kinds.semicolon() && kinds.has_comma_list(kind));
}

std::uint32_t Copier::last_origin() const {
  return draft_->words.empty() ? kNone : draft_->words.back().origin;
}

void Copier::start_site() {
  site_ = &decisions_->sites[next_site_];
  plan_ = &*decisions_->plan(next_site_);
  site_end_ = std::min(words_.end, site_->words.end + (plan_->takes_terminator ? 1 : 0));
  if (whole_mend().lines != Mend::Lines::as_written && !writer_->starts_line()) {
    if (is_separator(last_origin(), true) &&
        outline_->words[last_origin()].kind == outline_->kinds.semicolon())
      writer_->drop_last_word();
    writer_->break_line(writer_->indentation());
  }
  open_phrases(site_end_, {next_, site_end_});
  if (outline_->words[next_].follows_gap) writer_->note_gap();
  words_before_site_ = writer_->word_count();
  gap_before_site_ = writer_->gap().size();
  site_indentation_ = writer_->indentation();
}

void Copier::finish_site() {
  gap_start_ = site_->last_byte;
  if (const TextSpan gap = outline_->gap_before(site_->words.end);
      site_end_ > site_->words.end && !is_blank(outline_->text_of(gap)))
    writer_->add_old_gap(outline_->text_of(gap), shift_);
  const bool is_empty = writer_->word_count() == words_before_site_;
  if (role_ == Role::context && !is_empty) {
    draft_->changes.push_back(
        {outline_->span_of({site_->words.first, site_end_}),
         {draft_->words[words_before_site_].span.start, draft_->words.back().span.end}});
  }
  is_empty ? close_up() : advance_to(site_end_);
  if (!is_empty && whole_mend().lines != Mend::Lines::as_written && next_ < words_.end &&
      !outline_->starts_line(next_)) {
    if (is_separator(next_, true) && outline_->words[next_].kind == outline_->kinds.semicolon())
      drop_next_word();
    if (next_ < words_.end && !outline_->starts_line(next_)) {
      writer_->break_line(site_indentation_);
      writer_->close_up(DraftWriter::Dropped::nothing);
    }
  }
  site_ = nullptr;
}

// A deleted item takes one separator along: the one after it, or else the one before. A `;` on an earlier
// line may as well stay.
DraftWriter::Dropped Copier::separator_to_drop() const {
  using enum Mend::Drops;
  const Mend::Drops drops = plan_->whole().drops;
  if (drops != none && drops != before && is_separator(site_end_, drops != after))
    return DraftWriter::Dropped::separator_after;
  if ((drops != either && drops != before) || !is_separator(last_origin(), drops != before))
    return DraftWriter::Dropped::nothing;
  const bool is_last = site_end_ == words_.end || outline_->starts_line(site_end_) ||
                       outline_->words[site_end_].parent == site_->parent;
  const bool stays = drops == either && outline_->words[last_origin()].kind == outline_->kinds.semicolon() &&
                     (writer_->starts_line() || !is_last);
  return stays ? DraftWriter::Dropped::nothing : DraftWriter::Dropped::separator_before;
}

void Copier::close_up() {
  const bool has_left_nothing = writer_->gap().size() == gap_before_site_;
  const DraftWriter::Dropped dropped = separator_to_drop();
  if (dropped == DraftWriter::Dropped::separator_before) writer_->drop_last_word();
  advance_to(site_end_);
  if (dropped == DraftWriter::Dropped::separator_after) drop_next_word();
  if (dropped == DraftWriter::Dropped::separator_after && plan_->whole().drops == Mend::Drops::moved) {
    const std::uint32_t parent = outline_->words[site_end_].parent;
    const std::uint32_t end = outline_->phrases[parent].words.end;
    const Outline::Word& last = outline_->words[end - 1];
    owed_separator_ = site_end_;
    meant_when_owed_ = writer_->meant_count();
    owed_until_ = end - (!outline_->kinds.is_named(last.kind) && last.parent == parent ? 1 : 0);
  }
  if (has_left_nothing) writer_->close_up(dropped);
}

void Copier::drop_next_word() {
  if (!is_blank(outline_->text_of(outline_->gap_before(next_)))) write_gap();
  advance_to(next_ + 1);
}

}  // namespace coppice::internal
