#include "rewrite/slot_writer.hpp"

#include "search/characters.hpp"

namespace coppice::internal {

SlotWriter::SlotWriter(const Decisions& decisions, DraftWriter& writer, const Mend& mend, Extent extent)
    : writer_(&writer), mend_(mend) {
  const bool is_tall = extent == Extent::tall;
  const bool is_empty = extent == Extent::empty;
  writer.set_joint(joint(Mend::Blanks::before));
  if (mend.semicolon == Mend::Semicolon::before) writer.add_spare_word(";");
  if (mend.enclosure != Mend::kBare) {
    enclosure_ = &decisions.replacement.enclosures[mend.enclosure];
    const bool is_block = enclosure_->role == Enclosure::Role::block;
    const std::string body = writer.indentation();
    const bool is_under_header = is_block && writer.starts_line() && is_blank(writer.gap()) &&
                                 writer.word_count() > 0 && body.size() > writer.last_indentation().size();
    if (is_under_header && decisions.opens_blocks_on_own_lines) writer.break_line(writer.last_indentation());
    if (is_under_header && !decisions.opens_blocks_on_own_lines) writer.join_line();
    writer.add_spare_word(enclosure_->open);
    if (is_block && (is_tall || (is_under_header && !is_empty))) {
      outer_indentation_ = writer.indentation();
      writer.break_line(is_under_header ? body : body + decisions.indent_step);
    } else if (enclosure_->role == Enclosure::Role::block) {
      writer.set_joint(DraftWriter::Joint::blank);
    }
  }
  first_word_ = writer.word_count();
  first_meant_ = writer.meant_count();
}

Draft::Slot SlotWriter::close(Draft& draft, std::uint32_t index, std::string_view terminator) {
  DraftWriter& writer = *writer_;
  const std::uint32_t end = draft.words.empty() ? 0 : draft.words.back().span.end;
  const Draft::Slot slot{
      index,
      {first_meant_, writer.meant_count()},
      {first_word_ < writer.word_count() ? draft.words[first_word_].span.start : end, end}};
  draft.phrases.push_back({slot.words});
  if (mend_.semicolon == Mend::Semicolon::after) writer.add_spare_word(terminator);
  if (enclosure_ != nullptr) {
    if (outer_indentation_) writer.break_line(*outer_indentation_);
    if (enclosure_->role == Enclosure::Role::block) writer.set_joint(DraftWriter::Joint::blank);
    if (!enclosure_->close.empty()) writer.add_spare_word(enclosure_->close);
    draft.enclosed.push_back({{first_word_ - 1, writer.word_count()}, enclosure_});
  }
  writer.set_joint(joint(Mend::Blanks::after));
  return slot;
}

DraftWriter::Joint SlotWriter::joint(Mend::Blanks side) const {
  if (mend_.blanks == side || mend_.blanks == Mend::Blanks::both) return DraftWriter::Joint::blank;
  return mend_.blanks == Mend::Blanks::none ? DraftWriter::Joint::tight : DraftWriter::Joint::between_words;
}

}  // namespace coppice::internal
