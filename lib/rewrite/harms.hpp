// Rewrites that may well give the tree that they mean, and are still not what anyone wants.
#pragma once

#include <string>

#include "rewrite/site.hpp"

namespace coppice::internal {

// Why the match is better left alone. Empty if it is not.
std::string harm_of(const Site& site, const Outline& outline, const Replacement& replacement);

}  // namespace coppice::internal
