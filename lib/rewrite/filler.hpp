// Writes the replacement of one match, and the phrases that it is meant to have.
#pragma once

#include <optional>
#include <vector>

#include "rewrite/gap_writer.hpp"
#include "rewrite/slot_writer.hpp"

namespace coppice::internal {

class Filler {
 public:
  // Old words that are to be copied into a hole.
  struct Capture {
    WordRange words;
    bool is_run;
  };

  // `whole` overrides the plan's mend for the whole. A match on trial tells the draft where its slots lie.
  Filler(const Decisions& decisions, Draft& draft, DraftWriter& writer, std::uint32_t site, const Mend& whole,
         bool is_on_trial);

  // Writes up to the next capture, which the caller copies before it calls again, or else to the end.
  std::optional<Capture> write_on();

 private:
  enum class Fate : std::uint8_t {
    written,
    shared,   // the capture beside it brings it along
    empty,    // a hole
    dropped,  // a separator, with an empty hole
  };

  [[nodiscard]] WordRange capture_of(std::uint32_t word) const;
  [[nodiscard]] bool is_tall(WordRange words) const;
  void decide_fates();
  void drop_separator(std::uint32_t hole);
  [[nodiscard]] std::uint32_t next_shown(std::uint32_t word) const;
  void write_gap();
  void write_word();
  void open_hole();
  void close_hole();
  void finish_word();
  void finish();
  [[nodiscard]] bool is_lone_element(std::uint32_t hole, const Replacement::Phrase& list) const;
  void add_phrases();

  const Decisions* decisions_;
  Draft* draft_;
  DraftWriter* writer_;
  const Site* site_;
  const Plan* plan_;
  bool is_on_trial_;
  GapWriter gaps_;
  std::optional<SlotWriter> whole_;
  std::optional<SlotWriter> hole_;
  std::optional<std::string> indentation_after_hole_;
  std::vector<Fate> fates_;
  std::vector<std::uint32_t> starts_;  // by word and for the end, in meant words
  std::uint32_t previous_ = kNone;     // the last word that was shown
  std::uint32_t next_ = 0;
  std::uint32_t owed_separator_ = kNone;  // a dropped one, to be put after the word `owed_after_`
  std::uint32_t owed_after_ = kNone;
};

}  // namespace coppice::internal
