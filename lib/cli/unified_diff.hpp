// Edits of a text, as `patch -p0` reads them.
#pragma once

#include <ostream>
#include <string_view>
#include <vector>

#include "coppice/edit.hpp"

namespace coppice::cli {

// The edits are in text order. For a terminal, control characters are escaped.
void write_diff(std::ostream& out, std::string_view path, std::string_view text,
                const std::vector<Edit>& edits, bool terminal);

}  // namespace coppice::cli
