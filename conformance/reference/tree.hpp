// The tree that one derivation gives.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "reference/derivations.hpp"

namespace coppice::reference {

struct Tree {
  std::string kind;  // empty for an anonymous leaf
  std::string field;
  bool leaf = false;
  std::size_t start = 0;  // bytes
  std::size_t end = 0;
  std::vector<Tree> children;
};

// `offsets` has the byte offset of each character of the text, and of its end.
Tree build_tree(const Derivation& derivation, const std::string& start_name,
                const std::vector<std::size_t>& offsets);

// On one line. With `spans`, each node shows its bytes, and anonymous leaves show too.
std::string to_sexp(const Tree& tree, std::string_view text, bool spans);

}  // namespace coppice::reference
