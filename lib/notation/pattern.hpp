// The right-hand sides of a grammar, as written.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/index.hpp"
#include "text/char_set.hpp"

namespace coppice::internal {

// A stretch of one of the grammar's files.
struct Place {
  std::uint32_t file = 0;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

struct Name {
  std::string text;
  Place place;
};

// The reader refuses deeper patterns, so passes may recurse on them.
inline constexpr std::uint32_t kMaxPatternDepth = 200;

struct Pattern {
  enum class Kind : std::uint8_t {
    literal,      // `text` (UTF-8, escapes resolved), `ignore_case`
    set,          // `chars`; `text` is its spelling. Also `any`
    name,         // `text`, narrowed by `labels`. `layout` names the default layout
    keywords,     // `text` is "keywords", after the prefix of their namespace
    sequence,     // no children for the empty text; never one child
    choice,       // two or more children
    group,        // (child)
    repeat,       // child, `min` to `max` (kNone: no bound) times; `counted` if written with braces
    list,         // {children[0] children[1]}, at least `min` (0 or 1) items
    not_ahead,    // !child
    ahead,        // &child
    not_behind,   // !<child, where child is a set or the name of one
    until,        // until(child)
    named,        // `text`:child, a field in a syntax rule and a capture in a token
    backref,      // $`text`
    with_layout,  // using `text` (child); `text` may be "layout" or "none"
    aligned,
    indented,
    outdented,
  };

  Kind kind = Kind::sequence;
  Place place;
  std::string text;
  std::vector<Pattern> children;
  CharSet chars;
  std::vector<Name> labels;  // `Exp.call`, or with `except`, `Exp\comma\assign`
  bool except = false;
  bool ignore_case = false;
  bool counted = false;
  std::uint32_t min = 0;
  std::uint32_t max = 0;
  std::uint32_t rule = kNone;  // set only in a Model: see grammar/model.hpp
};

inline Pattern make_pattern(Pattern::Kind kind, Place place) {
  Pattern pattern;
  pattern.kind = kind;
  pattern.place = place;
  return pattern;
}

inline bool is_guard(const Pattern& pattern) {
  using enum Pattern::Kind;
  const Pattern::Kind kind = pattern.kind;
  return kind == not_ahead || kind == ahead || kind == not_behind || kind == aligned || kind == indented ||
         kind == outdented;
}

}  // namespace coppice::internal
