// Everything that a grammar's files declare, as written and not yet checked.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "notation/pattern.hpp"
#include "notation/recipe.hpp"
#include "text/source.hpp"

namespace coppice::internal {

inline constexpr std::array<std::string_view, 9> kDeclarationWords{
    "token", "set", "layout", "priority", "prefer", "avoid", "start", "extensions", "import"};

// Reading takes up to some hundred times a text's size in memory. Java's grammar is a thousandth of this.
inline constexpr std::uint64_t kDefaultMaxGrammarBytes = std::uint64_t{16} << 20U;

struct AlternativeDecl {
  Pattern pattern;  // never a bare choice
  std::optional<Name> label;
};

struct RuleDecl {
  enum class Kind : std::uint8_t { syntax, token, layout };
  Kind kind = Kind::syntax;
  Name name;  // "layout" for the default layout
  std::vector<AlternativeDecl> alternatives;
};

struct SetDecl {
  struct Term {
    bool subtract = false;
    Pattern operand;  // a set, a name, or a literal of one character
  };
  Name name;
  std::vector<Term> terms;
};

struct ExclusionDecl {
  Name rule;
  Pattern pattern;
};

struct RestrictionDecl {
  std::vector<Pattern> subjects;    // names (with at most one label), literals and `keywords`
  std::vector<Pattern> successors;  // the alternatives on the right
};

struct PriorityDecl {
  enum class Associativity : std::uint8_t { none, left, right, nonassoc };
  struct Level {
    Associativity associativity = Associativity::none;
    std::vector<Name> labels;
  };
  Name rule;
  std::vector<Level> levels;  // highest first
};

struct PreferenceDecl {
  Name rule;
  Name label;
  bool avoid = false;
};

// A file in one namespace. A file that is imported into several is a module in each.
struct Module {
  std::uint32_t space = 0;             // the number of its namespace; 0 is the root
  std::string prefix;                  // of the names in that namespace, such as "J::"
  std::vector<std::uint32_t> imports;  // by Place::file
};

// Names are full: `Value` in a module that is imported as `J` is "J::Value".
struct Declarations {
  std::uint64_t max_bytes = kDefaultMaxGrammarBytes;  // of all its text
  std::vector<std::shared_ptr<const Source>> files;   // by Place::file; the root file is first
  std::vector<bool> from_library;                     // by Place::file: bundled, or in a namespace
  std::vector<Module> modules;                        // by Place::file
  std::vector<RuleDecl> rules;                        // those of the root file first
  std::vector<SetDecl> sets;
  std::vector<ExclusionDecl> exclusions;
  std::vector<RestrictionDecl> restrictions;
  std::vector<PriorityDecl> priorities;
  std::vector<PreferenceDecl> preferences;
  std::optional<Name> start;            // of the root file
  std::vector<std::string> extensions;  // of the root file
  std::vector<Diagnostic> warnings;
  Recipe recipe;  // without the changes that have come to nothing
};

}  // namespace coppice::internal
