// Where a piece of text ends when no parser state says which tokens to try.
#pragma once

#include <cstdint>
#include <string_view>

#include "glr/workspace.hpp"

namespace coppice::internal {

// The end of the longest token of any kind, or else of a word or one character. At the end, the end.
std::uint32_t lexeme_end(Workspace& work, std::uint32_t start);

// Of the letters, digits and underscores before `end`.
std::uint32_t word_start(std::string_view text, std::uint32_t end);

}  // namespace coppice::internal
