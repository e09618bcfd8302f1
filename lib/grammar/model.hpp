// A checked grammar: names resolved, and every declaration attached to the rule that it is about.
//
// Patterns in a Model differ from those as written:
// - A `name` has its `rule`. Names of sets have become `set` patterns (whose `text` is the name), also
//   under `not_behind`.
// - A literal that carries its restrictions has become a `name` of a rule of kind `literal`. So a
//   `literal` is always plain text, and occurs only in token patterns.
// - `keywords` has become a group of a choice of literals, or an empty set if there are none.
// - `with_layout` has the layout's `rule`, or kNone if nothing is skipped.
#pragma once

#include <boost/container/flat_set.hpp>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "notation/declarations.hpp"
#include "notation/pattern.hpp"

namespace coppice::internal {

struct Alternative {
  Pattern pattern;
  std::uint32_t label = kNone;  // index into Rule::labels
};

// `Rule -/- successor` or `Rule.label -/- successor`, where the successor tests the text.
struct TextRestriction {
  std::uint32_t label = kNone;
  Pattern successor;
};

struct Label {
  std::string name;
  int rank = 0;  // 1 preferred, -1 avoided
  // Labels that priorities forbid on the right edge of this one's first child, and on the left edge of
  // its last child. Sorted. They bind only alternatives that are open on that side.
  boost::container::flat_set<std::uint32_t> forbidden_in_first;
  boost::container::flat_set<std::uint32_t> forbidden_in_last;
  Place priority_place;  // where a priority first mentions it
};

struct Rule {
  enum class Kind : std::uint8_t { syntax, token, layout, literal };
  Kind kind = Kind::syntax;
  std::string name;  // for a literal, its text
  Place place;
  std::vector<Alternative> alternatives;  // a literal has one: the plain literal
  std::vector<Label> labels;
  std::vector<Pattern> exclusions;
  std::vector<TextRestriction> restrictions;
  // Over one stretch of text, a rule's exclusions depend only on excluded rules of a lower order.
  std::uint32_t exclusion_order = 0;
};

// `first -/- second`, where the successor tests the tree.
struct TreeRestriction {
  struct Side {
    std::uint32_t rule = kNone;
    std::uint32_t label = kNone;
  };
  Side first;
  Side second;
  Place place;
};

struct Model {
  std::vector<std::shared_ptr<const Source>> files;
  std::vector<Module> modules;  // by file
  std::vector<Rule> rules;
  std::vector<TreeRestriction> tree_restrictions;
  std::uint32_t start = kNone;   // a syntax rule, or a token if the caller asked for one
  std::uint32_t layout = kNone;  // the default layout
  std::vector<std::string> extensions;
  std::vector<Diagnostic> warnings;
};

// An alternative's first and last item, guards aside, each if it is the alternative's own rule.
struct Operands {
  const Pattern* first = nullptr;
  const Pattern* last = nullptr;
};

inline Operands operands_of(const Pattern& alternative, std::uint32_t rule) {
  Operands ends;
  for (const Pattern& item : alternative.kind == Pattern::Kind::sequence ? std::span(alternative.children)
                                                                         : std::span(&alternative, 1)) {
    if (!is_guard(item)) ends = {ends.first == nullptr ? &item : ends.first, &item};
  }
  const auto if_own_rule = [&](const Pattern* item) {
    const Pattern* bare = item;
    while (bare != nullptr && bare->kind == Pattern::Kind::named) bare = bare->children.data();
    return bare != nullptr && bare->kind == Pattern::Kind::name && bare->rule == rule ? item : nullptr;
  };
  return {if_own_rule(ends.first), if_own_rule(ends.last)};
}

// Runs every check. `start` overrides the grammar's start rule unless empty. Throws GrammarError.
Model build_model(const Declarations& declarations, const std::string& start);

}  // namespace coppice::internal
