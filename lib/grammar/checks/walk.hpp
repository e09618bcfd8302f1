// Ways through patterns. The reader has bounded their depth.
#pragma once

#include "grammar/model.hpp"
#include "notation/pattern.hpp"

namespace coppice::internal::checks {

// The pattern and all inside it, outermost first.
template <typename Visit>
void for_each_part(const Pattern& pattern, const Visit& visit) {
  visit(pattern);
  for (const Pattern& child : pattern.children) for_each_part(child, visit);
}

template <typename Visit>
void for_each_name(const Pattern& pattern, const Visit& visit) {
  for_each_part(pattern, [&](const Pattern& part) {
    if (part.kind == Pattern::Kind::name) visit(part);
  });
}

// About the bytes that a copy takes.
inline std::size_t footprint(const Pattern& pattern) {
  std::size_t bytes = 0;
  for_each_part(pattern, [&](const Pattern& part) {
    bytes += sizeof(Pattern) + part.text.size() + part.chars.ranges().size() * sizeof(CharRange);
  });
  return bytes;
}

// A rule's alternatives, exclusions and successors.
template <typename Visit>
void for_each_pattern(const Rule& rule, const Visit& visit) {
  for (const Alternative& alternative : rule.alternatives) visit(alternative.pattern);
  for (const Pattern& exclusion : rule.exclusions) visit(exclusion);
  for (const TextRestriction& restriction : rule.restrictions) visit(restriction.successor);
}

}  // namespace coppice::internal::checks
