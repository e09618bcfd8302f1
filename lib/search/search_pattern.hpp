// A pattern, parsed and ready to match.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "glr/engine.hpp"
#include "search/shapes.hpp"

namespace coppice::internal {

// Immutable. The grammar must outlive it.
class SearchPattern {
 public:
  // Throws std::invalid_argument.
  SearchPattern(const Lowered& grammar, std::string_view text, const std::string& rule);

  [[nodiscard]] const Kinds& kinds() const { return kinds_; }
  [[nodiscard]] const Shapes& shapes() const { return shapes_; }
  [[nodiscard]] const std::vector<Hole>& holes() const { return text_.holes; }

  // The first hole with this one's name, whose capture it shares.
  [[nodiscard]] std::uint32_t owner(std::uint32_t hole) const { return owners_[hole]; }
  // Empty if it takes any.
  [[nodiscard]] const BitSet& kinds_of(std::uint32_t hole) const { return hole_kinds_[hole]; }

 private:
  void read_shapes(const Lowered& grammar, const std::string& rule);

  Kinds kinds_;
  HoledText text_;
  Shapes shapes_;
  std::vector<std::uint32_t> owners_;
  std::vector<BitSet> hole_kinds_;
};

}  // namespace coppice::internal
