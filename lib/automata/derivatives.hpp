// What is left of a pattern after one character (Brzozowski's derivatives, with look-ahead).
//
// Whether a pattern matches the empty text is a condition on the text that follows. A condition that one
// character does not settle stays in front of what is left, and moves on with it.
#pragma once

#include <cstdint>
#include <optional>

#include "automata/ascii_mask.hpp"
#include "automata/regex.hpp"
#include "support/pod_vector.hpp"

namespace coppice::internal {

// The pattern is opaque, left-recursive or too large here.
struct NotRegular {};

class Derivatives {
 public:
  struct Input {
    char32_t c;                 // kNoChar at the end of the text
    std::uint32_t behind_bits;  // of the character before it
  };

  Derivatives(const Lexicon& lexicon, Regexes& regexes)
      : lexicon_(lexicon), regexes_(regexes), set_masks_(lexicon.set_starts.size()) {}

  // The calls from one `restart` to the next share a limit on work. They throw NotRegular.
  void restart() {
    depth_ = work_ = 0;
    alike_ = AsciiMask().complement();
    tells_wide_apart_ = false;
    wide_answers_.clear();
  }
  // If those calls had one ASCII character, all for which they would have given the same.
  [[nodiscard]] AsciiMask alike() const { return alike_; }
  // If they had a wide character, which is one beyond ASCII: whether another might have given something else.
  [[nodiscard]] bool tells_wide_apart() const { return tells_wide_apart_; }

  // Tests of the character, which narrow `alike`.
  bool is_among(AsciiMask chars, char32_t c) {
    alike_ = alike_.common(chars.contains(c) ? chars : chars.complement());
    return chars.contains(c);
  }
  bool is_in_set(std::uint32_t set, char32_t c);

  // The condition under which the pattern matches the empty text.
  std::uint32_t ends_here(std::uint32_t regex);
  // The same condition, seen from after the character.
  std::uint32_t advance(std::uint32_t condition, Input input);
  std::uint32_t derive(std::uint32_t regex, Input input);
  [[nodiscard]] std::size_t size() const { return substitutions_.size() + answers_.size(); }

 private:
  struct Answer {  // for a class of ASCII characters
    AsciiMask chars;
    std::uint32_t behind_bits;
    std::uint32_t result;
    std::uint32_t next;
  };
  struct Known {
    std::uint32_t ends_here = kNone;
    std::uint32_t first_answer = kNone;  // of `advance` for a condition, else of `derive`
  };

  bool is_exactly(char32_t wanted, char32_t c);
  Known& known_of(std::uint32_t regex);
  template <typename Compute>
  std::uint32_t limited(Compute compute);
  template <typename Compute>
  std::uint32_t remembered(KeyMap& known, const Key& key, Compute compute);
  template <typename Compute>
  std::uint32_t remembered(std::uint32_t regex, Input input, Compute compute);
  template <typename Change>
  Regexes::List map_links(std::uint32_t chain, Change change);
  std::uint32_t compute_ends_here(std::uint32_t id);
  std::uint32_t compute_advance(std::uint32_t id, Input input);
  std::uint32_t compute_derive(std::uint32_t id, Input input);
  std::uint32_t derive_pair(std::uint32_t head, std::uint32_t tail, Input input);
  std::uint32_t followed_by(std::uint32_t head, std::uint32_t tail);
  std::uint32_t provided(std::uint32_t condition, std::uint32_t regex);
  std::uint32_t substitute(std::uint32_t id, std::uint32_t name, std::uint32_t text);

  const Lexicon& lexicon_;
  Regexes& regexes_;
  std::vector<std::optional<AsciiMask>> set_masks_;
  AsciiMask alike_;
  PodVector<Known> by_regex_;
  PodVector<Answer> answers_ = PodVector<Answer>::lasting();
  KeyMap substitutions_;
  KeyMap wide_answers_;  // since `restart`
  bool tells_wide_apart_ = false;
  std::size_t depth_ = 0;
  std::size_t work_ = 0;
};

}  // namespace coppice::internal
