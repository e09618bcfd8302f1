// What is left of a pattern after one character (Brzozowski's derivatives, with look-ahead).
//
// Whether a pattern matches the empty text is a condition on the text that follows. A condition that one
// character does not settle stays in front of what is left, and moves on with it.
#pragma once

#include <cstdint>

#include "automata/regex.hpp"

namespace coppice::internal {

// The pattern is opaque, left-recursive or too large here.
struct NotRegular {};

class Derivatives {
 public:
  struct Input {
    char32_t c;                 // kNoChar at the end of the text
    std::uint32_t behind_bits;  // of the character before it
  };

  Derivatives(const Lexicon& lexicon, Regexes& regexes) : lexicon_(lexicon), regexes_(regexes) {}

  // The calls from one `restart` to the next share a limit on work. They throw NotRegular.
  void restart() { depth_ = work_ = 0; }
  // The condition under which the pattern matches the empty text.
  std::uint32_t ends_here(std::uint32_t regex);
  // The same condition, seen from after the character.
  std::uint32_t advance(std::uint32_t condition, Input input);
  std::uint32_t derive(std::uint32_t regex, Input input);
  [[nodiscard]] std::size_t size() const { return known_.size(); }

 private:
  template <typename Compute>
  std::uint32_t remembered(const Key& key, Compute compute);
  template <typename Change>
  std::vector<std::uint32_t> map_links(std::uint32_t chain, Change change);
  std::uint32_t compute_ends_here(std::uint32_t id);
  std::uint32_t compute_advance(std::uint32_t id, Input input);
  std::uint32_t compute_derive(std::uint32_t id, Input input);
  std::uint32_t derive_pair(std::uint32_t head, std::uint32_t tail, Input input);
  std::uint32_t followed_by(std::uint32_t head, std::uint32_t tail);
  std::uint32_t provided(std::uint32_t condition, std::uint32_t regex);
  std::uint32_t substitute(std::uint32_t id, std::uint32_t name, std::uint32_t text);

  const Lexicon& lexicon_;
  Regexes& regexes_;
  KeyMap known_;
  std::size_t depth_ = 0;
  std::size_t work_ = 0;
};

}  // namespace coppice::internal
