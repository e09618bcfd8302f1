// Which labelled alternatives of each grammar are in the tree of a test.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/console.hpp"
#include "cli/junit.hpp"
#include "coppice/coppice.hpp"

namespace coppice::cli {

class Coverage {
 public:
  void expect(const std::string& language, const Grammar& grammar);
  void add(const std::string& language, const Tree& tree);
  // Gives a failure for each grammar with an alternative that is not covered.
  std::vector<TestResult> report(Console& console) const;

 private:
  using Covered = std::map<std::string, bool, std::less<>>;  // by `Rule.label`
  std::map<std::string, Covered> languages_;
};

}  // namespace coppice::cli
