// How one match is written: as the plain text of the replacement, or with mends.
#pragma once

#include <cstdint>
#include <vector>

namespace coppice::internal {

// What is done around a slot, which is a hole of the replacement or the whole of it.
struct Mend {
  // Where it touches its neighbour. By default a blank goes only between letters or digits.
  enum class Blanks : std::uint8_t { between_words, before, after, both, none };
  // `indented` also moves the list that it is in to a deeper line.
  enum class Lines : std::uint8_t { as_written, own, indented };
  // Which separator an empty slot takes along. `moved` puts it after the last item that is left, and gives
  // a list hole of one item a comma.
  enum class Drops : std::uint8_t { either, before, after, none, moved };
  enum class Semicolon : std::uint8_t { none, before, after };

  static constexpr std::uint8_t kBare = UINT8_MAX;

  std::uint8_t enclosure = kBare;  // in Replacement::enclosures
  Blanks blanks = Blanks::between_words;
  Lines lines = Lines::as_written;
  Drops drops = Drops::either;
  Semicolon semicolon = Semicolon::none;

  friend auto operator<=>(const Mend&, const Mend&) = default;
};

struct Plan {
  [[nodiscard]] Mend& whole() { return mends.back(); }
  [[nodiscard]] const Mend& whole() const { return mends.back(); }

  std::vector<Mend> mends;        // by word of the replacement, and last for the whole
  bool is_run = false;            // the replacement may be several items of a list, and not one node
  bool takes_terminator = false;  // the `;` after the match goes with it
  bool collapses_list = false;    // the deletion leaves one item, which takes the place of its list
  bool keeps_layout = true;       // between words that the replacement repeats
  bool defers_comments = false;   // to the end of the line

  friend auto operator<=>(const Plan&, const Plan&) = default;
};

}  // namespace coppice::internal
