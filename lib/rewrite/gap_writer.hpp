// Writes the layout between the words of one replacement. Where the replacement repeats the pattern, the
// match keeps its own layout; elsewhere it gets the replacement's, indented to its place. The match's
// comments go in between.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "rewrite/decisions.hpp"
#include "rewrite/draft_writer.hpp"

namespace coppice::internal {

class GapWriter {
 public:
  GapWriter(const Decisions& decisions, DraftWriter& writer, const Site& site, const Plan& plan);

  // Words are those of the replacement. All between `left` and `right` are left out.
  void write_lead(std::uint32_t right);
  void write_between(std::uint32_t left, std::uint32_t right, DraftWriter::Dropped dropped);
  // What the match has after the pattern's last word, such as a separator.
  void write_last_words(std::uint32_t left);
  void write_tail(std::uint32_t left);

  // The line that the next word stands on is the replacement's first.
  void start_lines() { levels_.assign(1, {"", writer_->indentation()}); }
  // Call it just before a word is written.
  void note_word(std::uint32_t word);
  // Part of the replacement's text, with its holes filled as text and the file's line ends.
  std::string spell(TextSpan span, bool is_indented);
  [[nodiscard]] bool has_kept_words() const { return has_kept_words_; }

 private:
  [[nodiscard]] WordRange place_of(std::uint32_t word) const;
  [[nodiscard]] std::uint32_t next_placed_word(std::uint32_t pattern_word) const;
  [[nodiscard]] std::uint32_t previous_placed_end(std::uint32_t pattern_word) const;
  [[nodiscard]] bool has_old_line_break(WordRange between) const;
  [[nodiscard]] bool has_old_bracket(WordRange between) const;
  // The gaps and spare words of the match before the words [first, end], if they are to be kept here.
  [[nodiscard]] std::optional<WordRange> kept_between(std::uint32_t left, std::uint32_t right) const;
  [[nodiscard]] TextSpan own_gap(std::uint32_t left, std::uint32_t right, DraftWriter::Dropped dropped) const;
  [[nodiscard]] bool precedes_item(std::uint32_t gap) const;
  std::optional<std::string> line_for(std::uint32_t left, std::uint32_t right);
  [[nodiscard]] std::string_view spaces_before(const Remark& remark) const;
  void lift_comments();
  void end_line(const std::string& indentation);
  [[nodiscard]] bool stands_on_own_lines(std::uint32_t word) const;
  void write_kept(WordRange between, std::uint32_t gap, const Shift& shift, bool ends_with_word);
  // Then `blank`, or a line break if the last remark needs one.
  void write_remarks(std::uint32_t up_to_gap, std::string_view blank);
  std::string indentation_for(std::string_view own);

  const Decisions* decisions_;
  DraftWriter* writer_;
  const Site* site_;
  const Plan* plan_;
  std::uint32_t first_word_;
  std::vector<std::pair<std::string, std::string>> levels_;  // the replacement's indentations, and the new
  std::vector<std::string> indentations_;                    // by word, of its line
  std::vector<bool> is_written_;                             // by remark
  bool has_kept_words_ = false;
  bool has_kept_lines_ = false;
  std::uint32_t body_after_ = kNone;          // the word after which a body got deeper lines, until that ends
  std::uint32_t open_bracket_after_ = kNone;  // the word after which one was kept, until it is closed
};

}  // namespace coppice::internal
