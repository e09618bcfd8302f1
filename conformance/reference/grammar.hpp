// A grammar as the reference parser reads it: names resolved, and each pattern spelled out in pairs and
// choices, so that `a*` is `() | a a*` and `W -/- p` is `!p` at the end of W.
//
// It takes declarations that have passed the checks, and shares nothing else with the engine.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "notation/declarations.hpp"

namespace coppice::reference {

// A set of one rule's labels, or of the grammar's `-/-` declarations, by their numbers.
using Bits = std::uint64_t;

struct Rule;

struct Item {
  enum class Kind : std::uint8_t {
    // Everywhere.
    empty,
    pair,
    choice,
    not_ahead,
    ahead,
    not_behind,
    rule,  // all of `rule`: its alternatives, less its exclusions
    // In token patterns.
    character,
    until,
    capture,
    backref,
    // In syntax patterns.
    leaf,  // parts[0], then layout
    use,   // parts[0], a rule, narrowed by labels and priorities
    field,
    with_layout,  // `rule` is the layout, or null
    aligned,
    indented,
    outdented,
  };

  Kind kind = Kind::empty;
  std::vector<const Item*> parts;
  internal::CharSet chars;
  std::string name;  // of a field, a capture or a named leaf
  const Rule* rule = nullptr;
  bool may_be_empty = false;

  // For a leaf: the tree restrictions that have it on their left, and on their right.
  Bits left_of = 0;
  Bits right_of = 0;

  // For a use.
  Bits required_labels = 0;  // if any, one of them
  Bits refused_labels = 0;
  bool opens_left = false;  // it makes its alternative open on the left
  bool opens_right = false;
  Bits refused_on_left_edge = 0;
  Bits refused_on_right_edge = 0;
};

struct Alternative {
  const Item* body = nullptr;
  std::string node_kind;  // empty if it makes no node
  Bits label = 0;
  int rank = 0;
  bool open_left = false;
  bool open_right = false;
  Bits left_of = 0;  // as for a leaf
  Bits right_of = 0;
};

struct Rule {
  bool syntax = false;
  const Item* item = nullptr;
  std::vector<Alternative> alternatives;
  std::vector<const Item*> exclusions;
};

struct Grammar {
  // `start_rule` overrides the grammar's own unless empty. Throws std::length_error if Bits is too small.
  Grammar(const internal::Declarations& declarations, const std::string& start_rule);
  Grammar(const Grammar&) = delete;
  Grammar& operator=(const Grammar&) = delete;

  std::deque<Item> items;
  std::map<std::string, Rule> rules;
  std::string start_name;
  const Item* start = nullptr;
  const Rule* layout = nullptr;
  bool has_column_guards = false;
};

}  // namespace coppice::reference
