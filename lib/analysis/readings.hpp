// Two derivations of a short text, narrowed to where they differ.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "forest/sharing.hpp"

namespace coppice::internal::analysis {

struct Phrase {
  std::string kind;
  bool is_leaf = false;
  bool is_named = true;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
  std::vector<Phrase> children{};

  bool operator==(const Phrase&) const = default;

  // Itself and all below it, each before its children.
  [[nodiscard]] std::vector<const Phrase*> all() const;
  [[nodiscard]] std::vector<const Phrase*> leaves() const;
};

using Readings = std::array<Phrase, 2>;

// The lowest phrases that hold all the difference. Nothing if the tree is unambiguous or very deep.
std::optional<Readings> two_readings(const FlatTree& tree, const Vocabulary& vocabulary);

// Indented, with a line for each node and its text beside it.
std::string draw(const Phrase& phrase, std::string_view text);

}  // namespace coppice::internal::analysis
