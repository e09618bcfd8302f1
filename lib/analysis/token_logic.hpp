// Questions about all texts at once: can these tokens match at one place, and on which text?
//
// A question is a condition on the text ahead. Its derivatives by one letter of each class of characters
// are searched breadth first, so a "yes" comes with a shortest text and a "no" is a proof.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "automata/derivatives.hpp"
#include "automata/recognizer.hpp"
#include "grammar/lowered.hpp"

namespace coppice::internal::analysis {

class TokenLogic {
 public:
  struct Answer {
    enum class Kind : std::uint8_t { no, yes, undecided };
    Kind kind = Kind::no;
    std::string text{};
  };

  explicit TokenLogic(const Lowered& grammar);

  // One character of each class that the grammar tells apart, the most readable first.
  [[nodiscard]] const std::vector<char32_t>& letters() const { return letters_; }
  [[nodiscard]] bool can_start_alike(std::uint32_t token, std::uint32_t other) const;

  // Whether the tokens can match where the guards hold, each before a character that can follow it.
  const Answer& both_match(std::uint32_t token, std::uint32_t other,
                           const std::vector<std::uint32_t>& guards);
  const Answer& matches_twice(std::uint32_t token, const std::vector<std::uint32_t>& guards);
  // A text that the lexicon's rule matches whole, and `except` does not.
  const Answer& whole_match(std::uint32_t rule, std::uint32_t except = kNone);
  // The letters that may touch this spelling of the token, though some token could go on with them.
  std::vector<char32_t> tempting_letters(std::uint32_t token, std::string_view spelling);

  // Where matches of a term end in one text.
  void set_text(std::string_view text);
  std::vector<std::uint32_t> ends(std::uint32_t term, std::uint32_t start);
  std::vector<std::uint32_t> token_ends(std::uint32_t token, std::uint32_t start);

 private:
  [[nodiscard]] BitSet first_letters(std::uint32_t rule);
  std::uint32_t in_context(std::uint32_t token);
  std::uint32_t end_of_text();
  const Answer& ask(Regexes::List conditions, const std::vector<std::uint32_t>& tokens,
                    const std::vector<std::uint32_t>& guards);
  Answer search(std::uint32_t condition);

  const Lowered& grammar_;
  Regexes regexes_;
  Derivatives derivatives_;
  std::vector<char32_t> letters_;
  std::vector<std::uint32_t> behind_bits_;  // each value that some character, or the start of a text, has
  std::vector<bool> captures_freely_;       // by term
  std::vector<BitSet> first_;               // by token, as indexes of letters
  std::vector<BitSet> next_;
  std::uint32_t any_token_ = Regexes::kNothing;
  std::map<std::uint32_t, Answer> answers_;
  Budget budget_;
  Recognizer recognizer_;
  std::string text_;
  std::uint32_t text_size_ = 0;
};

}  // namespace coppice::internal::analysis
