// Whether a draft has the tree that it is meant to have.
#pragma once

#include <vector>

#include "rewrite/draft.hpp"

namespace coppice::internal {

struct Verdict {
  [[nodiscard]] bool is_right() const { return parses && faults == 0; }

  bool parses = false;  // into the meant words
  bool has_other_words = false;
  std::uint32_t faults = 0;
  std::uint32_t stopped_at = 0;          // where it does not parse, or its words are not the meant ones
  std::vector<Draft::Phrase> missing{};  // the required phrases that it lacks
};

// `parsed` is the outline of the draft's text. It must have the same words, all required phrases, and no
// other phrases than the meant ones, mends, and nodes that only wrap another.
Verdict compare(const Draft& draft, const Outline& parsed);

}  // namespace coppice::internal
