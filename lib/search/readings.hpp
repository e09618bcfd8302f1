// A pattern's readings, for a person to check.
#pragma once

#include <string>
#include <vector>

#include "search/search_pattern.hpp"

namespace coppice::internal {

// An S-expression for each kind of node that it can match, or several for items of a list. Where a part has
// several readings, it is `(amb …)` of them.
std::vector<std::string> describe_readings(const SearchPattern& pattern);

}  // namespace coppice::internal
