// All the text that a grammar was made of, so that it can be made again without its files.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace coppice::internal {

struct ModuleName {
  // The numbers are stored in compiled grammars.
  enum class Origin : std::uint8_t { disk = 0, bundle = 1, text = 2, resolver = 3 };

  Origin origin = Origin::text;
  std::string path;

  friend auto operator<=>(const ModuleName&, const ModuleName&) = default;
  void transfer(auto& archive) { archive(origin, path); }
};

// Declarations to add, or alternatives to take out of all that came before.
struct RuleChange {
  bool removes = false;
  std::string text;

  void transfer(auto& archive) { archive(removes, text); }
};

struct Recipe {
  ModuleName root;
  std::vector<RuleChange> changes{};
  // What a load has found. Another load looks here first.
  std::map<ModuleName, std::string> bytes{};
  std::map<std::pair<ModuleName, std::string>, ModuleName> imports{};  // by importer and name

  void transfer(auto& archive) { archive(root, bytes, imports, changes); }
};

}  // namespace coppice::internal
