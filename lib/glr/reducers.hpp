// Productions in the form that the plain stack reduces by.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "forest/trait_filter.hpp"
#include "grammar/lowered.hpp"

namespace coppice::internal {

struct StackEntry {
  std::uint32_t row = 0;
  std::uint32_t position = 0;  // after its phrase and that phrase's layout
  std::uint32_t traits = 0;
  std::uint32_t nodes = 0;  // the end of its flat nodes
};

class Reducers {
 public:
  enum class Filter : std::uint8_t { none, two_children, all_children };
  struct Field {
    std::uint32_t child;
    std::uint16_t field;
  };
  struct Reducer {
    std::uint32_t length = 0;
    std::uint32_t nonterminal = 0;
    std::uint32_t traits = 0;
    std::uint16_t type = kNoNode;
    Filter filter = Filter::none;
    std::array<std::uint32_t, 2> watched{};  // the children that a filter looks at, counted from 1
    std::uint32_t first_field = 0;
    std::uint32_t last_field = 0;
  };

  Reducers(const Lowered& grammar, TraitFilter& filter);

  const Reducer& operator[](std::uint32_t production) const { return reducers_[production]; }
  [[nodiscard]] const Field& field(std::uint32_t index) const { return fields_[index]; }

  // The traits of the phrase whose children follow `below`, or TraitFilter::kRejected.
  [[gnu::always_inline]] std::uint32_t traits(std::uint32_t production, const StackEntry* below) {
    const Reducer& reducer = reducers_[production];
    if (reducer.filter == Filter::none) return reducer.traits;
    if (reducer.filter == Filter::all_children) return fold(production, below);
    const std::uint32_t first = below[reducer.watched[0]].traits;
    const std::uint32_t second = below[reducer.watched[1]].traits;
    Recent& recent = recent_[(production * 0x9E3779B1U + first * 0x85EBCA6BU + second * 0xC2B2AE35U) >>
                             (32 - kRecentBits)];
    if (recent.production != production || recent.first != first || recent.second != second) {
      recent = {production, first, second, fold(production, below)};
    }
    return recent.result;
  }

 private:
  static constexpr std::uint32_t kRecentBits = 10;
  struct Recent {
    std::uint32_t production = kNone;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    std::uint32_t result = 0;
  };

  std::uint32_t fold(std::uint32_t production, const StackEntry* below);

  const Lowered& grammar_;
  TraitFilter& filter_;
  std::vector<Reducer> reducers_;
  std::vector<Field> fields_;
  std::array<Recent, 1U << kRecentBits> recent_;
};

}  // namespace coppice::internal
