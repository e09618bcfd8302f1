// The derivations in a forest: counted, listed one by one, and thinned by preferences.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reference/unger.hpp"

namespace coppice::reference {

// Equal derivations of one item over one stretch of text are the same object.
struct Derivation {
  const Way* way = nullptr;
  std::vector<std::shared_ptr<const Derivation>> parts;
};

using Derivations = std::vector<std::shared_ptr<const Derivation>>;

struct Census {
  std::optional<std::string> count;  // in decimal; none if it is infinite
  bool ranked = false;               // some derivation has a preferred or an avoided alternative
};

Census take_census(const Forest& forest);

// The count must be finite. The result points into the forest.
Derivations list_derivations(const Forest& forest);

Derivations apply_preferences(const Derivations& derivations);

}  // namespace coppice::reference
