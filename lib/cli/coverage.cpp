#include "cli/coverage.hpp"

#include <fmt/core.h>

#include <unordered_set>
#include <vector>

namespace coppice::cli {

void Coverage::expect(const std::string& language, const Grammar& grammar) {
  Covered& covered = languages_[language];
  for (const std::string_view kind : grammar.kinds()) {
    if (kind.find('.') != std::string_view::npos) covered.emplace(kind, false);
  }
}

void Coverage::add(const std::string& language, const Tree& tree) {
  Covered& covered = languages_[language];
  std::vector<Node> pending;
  if (const auto root = tree.root()) pending.push_back(*root);
  std::unordered_set<std::size_t> seen;
  while (!pending.empty()) {
    const Node node = pending.back();
    pending.pop_back();
    if (node.is_leaf() || !seen.insert(node.id()).second) continue;
    if (const auto found = covered.find(node.kind()); found != covered.end()) found->second = true;
    for (const Node& child : node.children()) pending.push_back(child);
    for (const std::vector<Node>& run : node.alternatives())
      pending.insert(pending.end(), run.begin(), run.end());
  }
}

std::vector<TestResult> Coverage::report(Console& console) const {
  std::vector<TestResult> failures;
  for (const auto& [language, kinds] : languages_) {
    std::size_t count = 0;
    std::string gaps;
    for (const auto& [kind, covered] : kinds) {
      if (covered) {
        ++count;
      } else {
        gaps += fmt::format("{}: no test covers {}\n", escape_text(language), kind);
      }
    }
    const std::string summary = fmt::format("{}: {} of {} labelled alternatives covered\n",
                                            escape_text(language), count, kinds.size());
    console.output(gaps + summary);
    if (!gaps.empty()) failures.push_back({"coverage", language, summary + gaps});
  }
  return failures;
}

}  // namespace coppice::cli
