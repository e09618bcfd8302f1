// The .copc format. docs/embedding.md describes it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "notation/recipe.hpp"

namespace coppice::internal {

struct Compiled {
  // Every later release reads these.
  Recipe recipe;
  std::string start;
  std::vector<std::string> without;
  std::vector<std::string> modules;
  std::vector<std::string> extensions;

  // These serve only a build with the same fingerprint.
  std::uint64_t fingerprint = 0;
  std::string image;

  void transfer(auto& archive) { archive(recipe, start, without, modules, extensions, fingerprint, image); }
};

bool looks_compiled(std::string_view bytes);
std::string write_compiled(Compiled compiled);
// Throws GrammarError, with `path` as its place.
Compiled read_compiled(std::string_view bytes, const std::string& path);

}  // namespace coppice::internal
