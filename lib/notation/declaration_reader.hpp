// One grammar file, to declarations.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "notation/declarations.hpp"
#include "notation/findings.hpp"

namespace coppice::internal {

struct ImportDecl {
  Name path;  // without `.cop`
  std::optional<Name> alias;
};

// Adds what `declarations.files[file]` declares, and gives its imports. After a mistake, reading goes
// on with the next declaration.
std::vector<ImportDecl> read_declarations(std::uint32_t file, Declarations& declarations, Findings& findings);

}  // namespace coppice::internal
