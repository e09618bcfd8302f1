// The reference parser: slow, and as close to the words of docs/notation.md as it can be. It recurses on
// the text, so it is for short texts only.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reference/grammar.hpp"
#include "reference/tree.hpp"

namespace coppice::reference {

struct Verdict {
  bool accepted = false;
  // A decimal number, or "infinite". None if preferences apply to too many derivations to list.
  std::optional<std::string> count;
  std::optional<std::vector<Tree>> trees;  // one for each derivation, unless they are too many
};

// `text` is valid UTF-8. Lists at most `limit` derivations.
Verdict parse(const Grammar& grammar, std::string_view text, std::size_t limit);

}  // namespace coppice::reference
