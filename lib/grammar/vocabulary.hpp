// The kinds of node and the fields that a grammar's trees can hold.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace coppice::internal {

// Types that every grammar has; forest/flat_tree.hpp describes the first four.
inline constexpr std::uint16_t kAmbiguityType = 0;
inline constexpr std::uint16_t kReadingType = 1;
inline constexpr std::uint16_t kReferenceType = 2;
inline constexpr std::uint16_t kPoolType = 3;
// The last node of every tree, named after the start rule. It shows only where a derivation does not
// give it exactly one child that is a named node or leaf.
inline constexpr std::uint16_t kRootType = 4;
inline constexpr std::uint16_t kErrorType = 5;  // a leaf of text that recovery skipped

struct NodeType {
  // `Rule`, `Rule.label`, a token's name, a literal's text or a set's spelling. Types may share a kind.
  std::string kind;
  bool leaf = false;
  bool named = true;         // false for literals, sets and tokens whose name starts with `_`
  std::uint32_t layout = 0;  // for a leaf, the layout that follows it
  std::string missing{};     // for a leaf that recovery supplies, what it stands for: `Exp` or `")"`

  void transfer(auto& archive) { archive(kind, leaf, named, layout, missing); }
};

struct Vocabulary {
  std::vector<NodeType> types;
  std::vector<std::string> fields;  // fields[0] is empty
  void transfer(auto& archive) { archive(types, fields); }
};

}  // namespace coppice::internal
