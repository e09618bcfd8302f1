#include "rewrite/slot_writer.hpp"

namespace coppice::internal {

SlotWriter::SlotWriter(const Decisions& decisions, DraftWriter& writer, const Mend& mend, bool is_tall)
    : writer_(&writer), mend_(mend) {
  writer.set_joint(joint(Mend::Blanks::before));
  if (mend.semicolon == Mend::Semicolon::before) writer.add_spare_word(";");
  if (mend.enclosure != Mend::kBare) {
    enclosure_ = &decisions.replacement.enclosures[mend.enclosure];
    writer.add_spare_word(enclosure_->open);
    if (enclosure_->role == Enclosure::Role::block && is_tall) {
      outer_indentation_ = writer.indentation();
      writer.break_line(*outer_indentation_ + decisions.indent_step);
    } else if (enclosure_->role == Enclosure::Role::block) {
      writer.set_joint(DraftWriter::Joint::blank);
    }
  }
  first_word_ = writer.word_count();
  first_meant_ = writer.meant_count();
}

Draft::Slot SlotWriter::close(Draft& draft, std::uint32_t index) {
  DraftWriter& writer = *writer_;
  const std::uint32_t end = draft.words.empty() ? 0 : draft.words.back().span.end;
  const Draft::Slot slot{
      index,
      {first_meant_, writer.meant_count()},
      {first_word_ < writer.word_count() ? draft.words[first_word_].span.start : end, end}};
  draft.phrases.push_back({slot.words});
  if (mend_.semicolon == Mend::Semicolon::after) writer.add_spare_word(";");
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
