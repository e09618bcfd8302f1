// Whether a rewrite leaves all code under the conditions that it had.
//
// A grammar does not say which directives belong together. Conditional ones are known by their first word,
// which begins with `if`, `el` or `end`.
#pragma once

#include "rewrite/site.hpp"

namespace coppice::internal {

// A named token of the layout that is not called a comment, or a condition in a comment, such as `{$ifdef
// X}`.
bool is_directive(const Outline& outline, const Comment& comment);

// Whether the text begins with a directive that opens, divides or closes a conditional.
bool is_conditional(std::string_view text);

// For a site whose remarks have their places.
bool crosses_directive(const Site& site, const Outline& outline, const Replacement& replacement,
                       std::span<const Comment> comments);

}  // namespace coppice::internal
