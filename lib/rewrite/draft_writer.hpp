// Writes the words of a draft and the layout between them. Layout is held back until the next word, so that
// it can still be changed.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rewrite/draft.hpp"

namespace coppice::internal {

// How the later lines of some old text move along with its first.
struct Shift {
  std::string from{};
  std::string to{};
};

class DraftWriter {
 public:
  enum class Joint : std::uint8_t { tight, between_words, blank };
  enum class Dropped : std::uint8_t { nothing, separator_before, separator_after };

  DraftWriter(Draft& draft, std::string_view line_end) : draft_(draft), line_end_(line_end) {}

  [[nodiscard]] std::uint32_t word_count() const { return static_cast<std::uint32_t>(draft_.words.size()); }
  // Of the words that are not spare.
  [[nodiscard]] std::uint32_t meant_count() const { return meant_count_; }
  [[nodiscard]] const std::string& gap() const { return gap_; }
  // Of the line that the next word would stand on.
  [[nodiscard]] std::string indentation() const;
  [[nodiscard]] bool starts_line() const;
  [[nodiscard]] const std::string& last_indentation() const { return indentation_; }
  [[nodiscard]] bool follows_opening_bracket() const {
    return draft_.text.ends_with('(') || draft_.text.ends_with('[');
  }

  void add_word(std::string_view text, Draft::Word word);
  void add_spare_word(std::string_view text) { add_word(text, {.form = Draft::Word::Form::spare}); }
  // Recovery will have to supply something before the next word.
  void note_gap() { draft_.has_mistakes = draft_.ends_in_gap = true; }
  // Takes the last word back, and keeps the layout on both sides of it.
  void drop_last_word();

  void add_gap(std::string_view text);
  // `line_break` is where in the text deferred comments may go, if they may.
  void add_old_gap(std::string_view text, const Shift& shift,
                   std::size_t line_break = std::string_view::npos);
  // What the next word needs if no layout comes before it.
  void set_joint(Joint joint) { joint_ = std::max(joint_, joint); }
  // Puts the next word on the line of the last.
  void join_line() { gap_ = " "; }
  // Makes the next word the first of a line.
  void break_line(const std::string& indentation);
  // Something has been deleted here, so the next layout joins the last.
  void close_up(Dropped dropped);

  // For the end of the line, or a line of its own after that.
  enum class Company : std::uint8_t { none, code, comments };
  void defer(std::string comment, Company company) { deferred_.emplace_back(std::move(comment), company); }
  [[nodiscard]] bool has_deferred() const { return !deferred_.empty(); }
  void put_deferred();

  void finish();

 private:
  void join_gaps(std::string_view after);
  void drop_line(std::string_view after);

  Draft& draft_;
  std::string_view line_end_;
  std::string gap_;
  std::string indentation_;  // of the last word's line
  std::vector<std::pair<std::string, Company>> deferred_;
  std::uint32_t meant_count_ = 0;
  Joint joint_ = Joint::tight;
  std::optional<Dropped> closing_up_;
};

// The text with each line after the first shifted, but for empty ones.
std::string shifted(std::string_view text, const Shift& shift, bool precedes_word);

}  // namespace coppice::internal
