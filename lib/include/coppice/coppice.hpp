// All of the C++ API. docs/library.md is its guide.
#pragma once

#include <string_view>

#include "coppice/check.hpp"
#include "coppice/diagnostic.hpp"
#include "coppice/edit.hpp"
#include "coppice/fragment.hpp"
#include "coppice/grammar.hpp"
#include "coppice/node.hpp"
#include "coppice/resolve.hpp"
#include "coppice/search.hpp"
#include "coppice/text.hpp"
#include "coppice/tree.hpp"
#include "coppice/walk.hpp"

namespace coppice {

/// Such as "0.1.0".
COPPICE_API std::string_view version() noexcept;

}  // namespace coppice
