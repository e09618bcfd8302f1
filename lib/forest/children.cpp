#include "forest/children.hpp"

#include <unordered_set>

namespace coppice::internal {

std::string_view kind_name(const Vocabulary& vocabulary, std::uint16_t type) {
  if (type == kAmbiguityType) return "amb";
  if (type < kRootType) return "seq";
  return vocabulary.types[type].kind;
}

bool root_shows(const FlatTree& tree, const Vocabulary& vocabulary) {
  ChildLister lister(tree);
  std::vector<Child> children;
  std::vector<std::uint32_t> parents{root_index(tree)};
  std::unordered_set<std::uint32_t> seen;
  while (!parents.empty()) {
    children.clear();
    lister.append({.index = parents.back()}, children);
    parents.pop_back();
    if (children.size() != 1) return true;
    const std::uint32_t only = children.front().index;
    if (is_anonymous(vocabulary, tree.nodes[only].type)) return true;
    if (tree.nodes[only].type == kAmbiguityType && seen.insert(only).second) {
      for_each_sibling(tree, siblings_under(tree, only),
                       [&](std::uint32_t reading) { parents.push_back(reading); });
    }
  }
  return false;
}

}  // namespace coppice::internal
