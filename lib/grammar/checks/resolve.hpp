// Patterns as written, to patterns as grammar/model.hpp describes them.
#pragma once

#include <cstdint>

#include "grammar/checks/draft.hpp"

namespace coppice::internal::checks {

// Where a pattern stands. All but `syntax` are token patterns.
enum class Setting : std::uint8_t {
  syntax,
  token,
  syntax_guard,      // its literals carry their restrictions
  syntax_successor,  // likewise
  token_successor,
};

// Notes each name that is not defined, and each form that may not stand there.
Pattern resolve(Draft& draft, const Pattern& pattern, Setting setting);

// For a place that takes only a set or the name of one.
Pattern resolve_set(Draft& draft, const Pattern& pattern);

}  // namespace coppice::internal::checks
