// The namespaces that `import ... as` opens, and the full names of what their modules mention.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "notation/declarations.hpp"
#include "notation/findings.hpp"

namespace coppice::internal {

// A file is known by any number that is the same for all spellings of its path.
class Namespaces {
 public:
  static constexpr std::uint32_t kRoot = 0;

  Namespaces(std::uint32_t root_file, Findings& findings);

  // The namespace for `import file as alias;` in `parent`, or kNone after an error. Where the file has
  // opened a namespace around this one, the alias names that namespace, so that cycles end.
  std::uint32_t open(std::uint32_t parent, const Name& alias, std::uint32_t file);
  [[nodiscard]] const std::string& prefix(std::uint32_t id) const { return spaces_[id].prefix; }

  // Rewrites each name of a rule, set or layout, and `keywords`, as seen from the root.
  void qualify(Declarations& declarations) const;

 private:
  struct Space {
    std::string prefix;
    std::uint32_t parent = kNone;
    std::vector<std::uint32_t> openers;  // the files that were imported under its alias
    std::map<std::string, std::uint32_t, std::less<>> aliases;
  };
  class Qualifier;

  Findings& findings_;
  std::vector<Space> spaces_;
};

}  // namespace coppice::internal
