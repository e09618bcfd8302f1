// The names of a grammar as words for its users, who have not read it.
#pragma once

#include <string>
#include <string_view>

namespace coppice::internal {

// `ClassType` is "class type", and `Exp` is "expression". A name that is not made of words stays as it is.
std::string noun_for(std::string_view name);

// "an expression". A name that has stayed, and a plural, take no article.
std::string with_article(const std::string& noun);

}  // namespace coppice::internal
