// What may come after the beginning of an input.
#pragma once

#include <string_view>
#include <vector>

#include "substring/substring_parser.hpp"

namespace coppice::internal {

// If the text ends in a word that some literal would finish, just those literals. Nothing inside a token or
// a comment. The parser must be one for cuts between leaves. Mistakes earlier in the text are passed over.
std::vector<Suggestion> list_suggestions(SubstringParser& parser, const Lowered& original,
                                         std::string_view text);

}  // namespace coppice::internal
