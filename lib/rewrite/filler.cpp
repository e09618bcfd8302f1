#include "rewrite/filler.hpp"

#include <algorithm>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {

namespace {

SlotWriter::Extent extent_of(bool is_empty, bool is_tall) {
  using enum SlotWriter::Extent;
  return is_empty ? empty : is_tall ? tall : one_line;
}

}  // namespace

Filler::Filler(const Decisions& decisions, Draft& draft, DraftWriter& writer, std::uint32_t site,
               const Mend& whole, bool is_on_trial)
    : decisions_(&decisions),
      draft_(&draft),
      writer_(&writer),
      site_(&decisions.sites[site]),
      plan_(&*decisions.plan(site)),
      is_on_trial_(is_on_trial),
      gaps_(decisions, writer, *site_, *plan_) {
  const Replacement& replacement = decisions.replacement;
  decide_fates();
  next_ = next_shown(0);
  gaps_.write_lead(next_);
  bool has_lines = has_line_break(replacement.text);
  for (std::uint32_t word = 0; word < replacement.size(); ++word)
    has_lines = has_lines || is_tall(capture_of(word));
  whole_.emplace(decisions, writer, whole, extent_of(site_->is_deleted, has_lines));
  gaps_.start_lines();
  draft.has_unparsed_text = !replacement.is_parsed;
}

WordRange Filler::capture_of(std::uint32_t word) const {
  const std::uint32_t source = decisions_->replacement.words[word].source;
  return source == kNone ? WordRange() : site_->places[source].words;
}

bool Filler::is_tall(WordRange words) const {
  return !words.empty() && decisions_->outline.words[words.end - 1].line > words.first;
}

void Filler::decide_fates() {
  const Replacement& replacement = decisions_->replacement;
  const Outline& outline = decisions_->outline;
  fates_.assign(replacement.size(), site_->is_deleted ? Fate::empty : Fate::written);
  for (std::uint32_t word = 0; word < replacement.size() && !site_->is_deleted; ++word) {
    if (replacement.words[word].source == kNone || plan_->mends[word].enclosure != Mend::kBare) continue;
    const Site::Place& place = site_->places[replacement.words[word].source];
    if (place.words.empty()) {
      fates_[word] = Fate::empty;
      drop_separator(word);
    } else if (place.shares_after && word + 1 < replacement.size() &&
               replacement.words[word + 1].literal == outline.words[place.words.end - 1].kind &&
               (!place.shares_before ||
                (word > 0 && replacement.words[word - 1].literal == outline.words[place.words.first].kind))) {
      fates_[word + 1] = Fate::shared;
      if (place.shares_before) fates_[word - 1] = Fate::shared;
    }
  }
}

void Filler::drop_separator(std::uint32_t hole) {
  using enum Mend::Drops;
  const Replacement& replacement = decisions_->replacement;
  const Mend::Drops drops = plan_->mends[hole].drops;
  const auto can_drop = [&](std::uint32_t word, Mend::Drops side) {
    return word < replacement.size() &&
           (drops == side ? decisions_->outline.kinds.is_separator(replacement.words[word].literal)
                          : (drops == either || drops == moved) && replacement.words[word].goes_with_item);
  };
  std::uint32_t left = hole - 1;
  while (left != kNone && fates_[left] != Fate::written) --left;
  if (can_drop(hole + 1, after)) {
    fates_[hole + 1] = Fate::dropped;
    if (drops != moved || replacement.owners[hole + 1].empty()) return;
    owed_separator_ = hole + 1;
    owed_after_ = replacement.owners[hole + 1].front().words.end - 1;
    if (replacement.words[owed_after_].opener < hole) --owed_after_;
  } else if (can_drop(left, before)) {
    fates_[left] = Fate::dropped;
  }
}

std::uint32_t Filler::next_shown(std::uint32_t word) const {
  while (word < fates_.size() && (fates_[word] == Fate::empty || fates_[word] == Fate::dropped)) ++word;
  return word;
}

std::optional<Filler::Capture> Filler::write_on() {
  const Replacement& replacement = decisions_->replacement;
  if (hole_) close_hole();
  while (next_ < replacement.size()) {
    starts_.resize(next_ + 1, writer_->meant_count());
    write_gap();
    if (replacement.words[next_].source == kNone) {
      write_word();
      continue;
    }
    open_hole();
    if (const WordRange words = capture_of(next_); !words.empty())
      return {{words, replacement.words[next_].is_run}};
    close_hole();
  }
  finish();
  return std::nullopt;
}

void Filler::write_gap() {
  const Replacement& replacement = decisions_->replacement;
  if (previous_ == kNone ||
      (fates_[previous_] == Fate::shared && replacement.words[next_].source != kNone &&
       site_->places[replacement.words[next_].source].shares_before) ||
      (fates_[next_] == Fate::shared && replacement.words[previous_].source != kNone))
    return;
  DraftWriter::Dropped dropped = DraftWriter::Dropped::nothing;
  if (fates_[previous_ + 1] == Fate::dropped) dropped = DraftWriter::Dropped::separator_before;
  if (fates_[next_ - 1] == Fate::dropped) dropped = DraftWriter::Dropped::separator_after;
  gaps_.write_between(previous_, next_, dropped);
  if (const auto indentation = std::exchange(indentation_after_hole_, std::nullopt);
      indentation && !writer_->starts_line())
    writer_->break_line(*indentation);
}

void Filler::write_word() {
  const Replacement& replacement = decisions_->replacement;
  const Replacement::Word& word = replacement.words[next_];
  gaps_.note_word(next_);
  if (fates_[next_] == Fate::written) {
    using enum Draft::Word::Form;
    const Draft::Word::Form form = !word.is_one_token ? tokens : word.has_splice ? spliced : token;
    const std::uint32_t place = writer_->meant_count();
    if (word.has_splice && replacement.is_parsed)
      draft_->phrases.push_back({.words = {place, place + 1}, .need = Draft::Phrase::Need::required});
    writer_->add_word(gaps_.spell(word.span, !replacement.is_parsed), {.form = form});
  }
  finish_word();
}

void Filler::open_hole() {
  const Mend& mend = plan_->mends[next_];
  if (mend.lines != Mend::Lines::as_written) {
    indentation_after_hole_ = writer_->indentation();
    if (!writer_->starts_line())
      writer_->break_line(*indentation_after_hole_ +
                          (mend.lines == Mend::Lines::indented ? decisions_->indent_step : ""));
  }
  gaps_.note_word(next_);
  hole_.emplace(*decisions_, *writer_, mend,
                extent_of(capture_of(next_).empty(), is_tall(capture_of(next_))));
}

void Filler::close_hole() {
  if (plan_->mends[next_].drops == Mend::Drops::moved && !capture_of(next_).empty())
    writer_->add_spare_word(",");
  const Draft::Slot slot = hole_->close(*draft_, next_);
  hole_.reset();
  if (is_on_trial_) draft_->slots.push_back(slot);
  finish_word();
}

void Filler::finish_word() {
  const Replacement& replacement = decisions_->replacement;
  previous_ = next_;
  next_ = next_shown(next_ + 1);
  if (owed_separator_ != kNone && next_ > owed_after_)
    writer_->add_spare_word(
        replacement.text_of(replacement.words[std::exchange(owed_separator_, kNone)].span));
}

void Filler::finish() {
  const Replacement& replacement = decisions_->replacement;
  starts_.resize(replacement.size() + 1, writer_->meant_count());
  if (previous_ != kNone) gaps_.write_last_words(previous_);
  if (plan_->is_run && replacement.is_dotted_name) {
    draft_->names.push_back({starts_.front(), starts_.back()});
  } else if (plan_->is_run && !replacement.is_clause)
    draft_->runs.push_back(
        {{whole_->first_word(), writer_->word_count()}, replacement.is_one_phrase && site_->phrase != kNone});
  const Draft::Slot slot = whole_->close(*draft_, replacement.size(), site_->terminator);
  if (is_on_trial_) draft_->slots.push_back(slot);
  gaps_.write_tail(previous_);
  add_phrases();
}

// One item of a tuple or the like, which must not lose its list: `(x,)` is no `(x)`.
bool Filler::is_lone_element(std::uint32_t hole, const Replacement::Phrase& list) const {
  const Outline& outline = decisions_->outline;
  const std::uint32_t item = outline.phrase_of(capture_of(hole));
  if (item == kNone) return false;
  const Outline::Phrase& source = outline.phrases[outline.phrases[item].parent];
  const bool is_display = list.words.size() > 1 && is_opening_bracket(outline.text_of(source.words.first)) &&
                          outline.words[source.words.first].parent == outline.phrases[item].parent;
  return outline.kinds.has_comma_list(source.kind) &&
         (is_display || are_namesakes(outline.kinds, source.kind, list.kind));
}

// As long as its words are those that were written, the replacement may be read in any way.
void Filler::add_phrases() {
  const Replacement& replacement = decisions_->replacement;
  const bool is_as_written = !gaps_.has_kept_words() && std::ranges::count(fates_, Fate::dropped) == 0;
  const auto meant = [&](const Replacement::Phrase& phrase) {
    return Draft::Phrase{.words = {starts_[phrase.words.first], starts_[phrase.words.end]},
                         .kind = phrase.kind,
                         .may_change_kind = is_as_written};
  };
  const auto add_option = [&](const Replacement::Phrase& option, std::uint32_t choice) {
    Draft::Phrase& phrase = draft_->phrases.emplace_back(meant(option));
    phrase.need = Draft::Phrase::Need::one_of;
    phrase.choice = choice;
    phrase.may_change_kind = replacement.size() == 1;
  };
  // An expression for an expression, if the replacement can be one.
  const std::uint32_t match_kind = decisions_->outline.innermost_kind(site_->phrase);
  const bool stays_in_rule = replacement.can_be_bracketed(match_kind) &&
                             !decisions_->outline.kinds.is_leaf(match_kind) &&
                             std::ranges::any_of(replacement.phrases, [&](const Replacement::Phrase& it) {
                               return it.is_root && replacement.can_be_bracketed(it.kind);
                             });
  for (std::uint32_t word = 0; word < replacement.size(); ++word) {
    const std::uint32_t choice = size32(draft_->phrases);
    for (const Replacement::Phrase& list : replacement.lists_around(word)) {
      if (is_lone_element(word, list)) add_option(list, choice);
    }
  }
  const std::uint32_t whole = size32(draft_->phrases);
  for (const Replacement::Phrase& phrase : replacement.phrases) {
    if (phrase.is_root && !plan_->is_run && (!stays_in_rule || replacement.can_be_bracketed(phrase.kind)))
      add_option(phrase, whole);
    draft_->phrases.push_back(meant(phrase));
  }
  for (std::uint32_t word = 0; word < replacement.size(); ++word) {
    const std::vector<Replacement::Phrase>& owners = replacement.owners[word];
    const auto is_container = [&](const Replacement::Phrase& it) {
      return decisions_->outline.kinds.is_container(it.kind);
    };
    if (fates_[word] != Fate::dropped || std::ranges::any_of(owners, is_container)) continue;
    const std::uint32_t choice = size32(draft_->phrases);
    for (const Replacement::Phrase& owner : owners) add_option(owner, choice);
  }
}

}  // namespace coppice::internal
