// Copies old words into a draft, with the phrases that they are meant to keep. It stops at each match that is
// to be replaced, and sees to the separators and line breaks around it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rewrite/decisions.hpp"
#include "rewrite/draft_writer.hpp"

namespace coppice::internal {

class Copier {
 public:
  enum class Role : std::uint8_t { context, phrase, run };

  // It leaves out the `cuts`, and knows only the sites from `first_site` on.
  Copier(const Decisions& decisions, Draft& draft, DraftWriter& writer, std::span<const WordRange> cuts,
         WordRange words, Role role, std::uint32_t first_site);

  // Copies up to the next site, which the caller fills before it calls again, or else to the end.
  std::optional<std::uint32_t> write_on();

  // For that site. One that is all of a capture leaves brackets and blanks to the hole.
  [[nodiscard]] Mend whole_mend() const;

 private:
  struct OpenPhrase {
    std::uint32_t end;  // in the outline
    std::uint32_t meant;

    bool operator<(const OpenPhrase& other) const { return end > other.end; }
  };

  [[nodiscard]] bool is_name() const;
  [[nodiscard]] bool dissolves(std::uint32_t phrase) const;
  [[nodiscard]] Draft::Phrase meaning_of(std::uint32_t phrase, WordRange replaced) const;
  // Those that start at the next word and reach `least_end`.
  void open_phrases(std::uint32_t least_end, WordRange replaced = {});
  void advance_to(std::uint32_t word);
  void write_gap();
  bool find_site();
  void start_site();
  void finish_site();
  [[nodiscard]] bool is_separator(std::uint32_t word, bool must_separate) const;
  [[nodiscard]] std::uint32_t last_origin() const;
  [[nodiscard]] DraftWriter::Dropped separator_to_drop() const;
  void close_up();
  void drop_next_word();

  const Decisions* decisions_;
  const Outline* outline_;
  Draft* draft_;
  DraftWriter* writer_;
  std::span<const WordRange> cuts_;
  WordRange words_;
  Role role_;
  bool is_name_;
  Shift shift_;
  std::uint32_t next_;
  std::uint32_t next_site_;
  std::uint32_t gap_start_ = 0;           // what lies before this byte has been seen to
  std::vector<OpenPhrase> open_;          // a heap
  std::uint32_t owed_separator_ = kNone;  // for after the last item of a list, if it has one left
  std::uint32_t meant_when_owed_ = 0;
  std::uint32_t owed_until_ = kNone;

  // While a site is being filled.
  const Site* site_ = nullptr;
  const Plan* plan_ = nullptr;
  std::uint32_t site_end_ = 0;
  std::uint32_t words_before_site_ = 0;
  std::size_t gap_before_site_ = 0;
  std::string site_indentation_;
};

}  // namespace coppice::internal
