#include "search/replacement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "search/pattern_grammar.hpp"

namespace coppice::internal {

Replacement::Replacement(const SearchPattern& pattern, const Lowered& grammar, std::string_view text) {
  HoledText holed = read_holes(text, "replacement");
  for (std::string& piece : holed.pieces) std::erase(piece, '\r');
  holed.pieces.back().erase(holed.pieces.back().find_last_not_of(" \t\n") + 1);
  pieces = holed.pieces;
  for (const Hole& hole : holed.holes) {
    const auto source = std::ranges::find(pattern.holes(), hole.name, &Hole::name);
    if (hole.name.empty() || source == pattern.holes().end()) {
      throw std::invalid_argument(fmt::format(
          "the replacement has the hole {}, which the pattern does not keep", hole_spelling(hole)));
    }
    sources.push_back(static_cast<std::uint32_t>(source - pattern.holes().begin()));
  }

  const Engine engine(pattern_grammar(grammar, ""), {.whole_table = false});
  allowed.resize(slots());
  for (std::size_t slot = 0; slot < slots(); ++slot) {
    for (const Brackets& brackets : pattern.kinds().brackets()) {
      HoledText tried = holed;
      if (slot < sources.size()) {
        tried.pieces[slot] += brackets.open;
        tried.pieces[slot + 1].insert(0, brackets.close);
      } else {
        tried.pieces.front().insert(0, brackets.open);
        tried.pieces.back() += brackets.close;
      }
      allowed[slot].push_back(
          !is_blank(text) &&
          !engine.parse(Source("", tried.with_hole_chars()), {.verdict_only = true}).tree.nodes.empty());
    }
  }
}

}  // namespace coppice::internal
