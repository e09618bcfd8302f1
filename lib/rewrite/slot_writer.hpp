// Writes what a mend puts around a slot.
#pragma once

#include "rewrite/decisions.hpp"
#include "rewrite/draft_writer.hpp"

namespace coppice::internal {

class SlotWriter {
 public:
  enum class Extent : std::uint8_t { empty, one_line, tall };

  // Writes all that comes before the slot's words. A block around a tall slot gets lines of its own.
  SlotWriter(const Decisions& decisions, DraftWriter& writer, const Mend& mend, Extent extent);

  // Writes all that comes after them, and tells the draft. Gives the slot's place.
  Draft::Slot close(Draft& draft, std::uint32_t index, std::string_view terminator = ";");

  // Of all words, from the first inside.
  [[nodiscard]] std::uint32_t first_word() const { return first_word_; }

 private:
  [[nodiscard]] DraftWriter::Joint joint(Mend::Blanks side) const;

  DraftWriter* writer_;
  Mend mend_;
  const Enclosure* enclosure_ = nullptr;
  std::optional<std::string> outer_indentation_;
  std::uint32_t first_word_ = 0;
  std::uint32_t first_meant_ = 0;
};

}  // namespace coppice::internal
