// A pattern as the few trees that it can mean.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "search/holes.hpp"
#include "search/kinds.hpp"

namespace coppice::internal {

struct Shape {
  std::uint32_t kind = kNone;  // kNone for a hole
  std::uint32_t hole = kNone;
  std::string text{};  // of a leaf that is no literal
  std::vector<std::uint32_t> children{};

  friend auto operator<=>(const Shape&, const Shape&) = default;
};

struct Shapes {
  std::vector<Shape> all;
  std::vector<std::vector<std::uint32_t>> readings;  // each one phrase, or several items of a list
};

// From the forest of the pattern's text. A node around nothing but a hole gives way to the hole, which is
// more general. Readings in which a token has swallowed a hole are dropped. Throws std::invalid_argument.
Shapes shapes_of(const FlatTree& forest, std::string_view text, const std::vector<Hole>& holes,
                 const Kinds& kinds);

}  // namespace coppice::internal
