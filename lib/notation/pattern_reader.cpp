#include "notation/pattern_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "notation/characters.hpp"
#include "notation/names.hpp"

namespace coppice::internal {
namespace {

constexpr std::uint32_t kMaxCount = 65535;

std::uint32_t pattern_height(const Pattern& pattern) {
  std::uint32_t below = 0;
  for (const Pattern& child : pattern.children) below = std::max(below, pattern_height(child));
  return below + 1;
}

Pattern combine(Pattern::Kind kind, std::vector<Pattern> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  const Place first = parts.front().place;
  Pattern pattern = make_pattern(kind, {first.file, first.start, parts.back().place.end});
  pattern.children = std::move(parts);
  return pattern;
}

}  // namespace

Pattern PatternReader::choice() {
  return combine(Pattern::Kind::choice, alternatives());
}

// "|"? {sequence "|"}+
std::vector<Pattern> PatternReader::alternatives() {
  std::vector<Pattern> parts;
  in_.accept("|");
  do {
    parts.push_back(sequence());
  } while (in_.accept("|"));
  return parts;
}

// item+
Pattern PatternReader::sequence() {
  if (in_.sees(";") || in_.sees("|") || in_.sees("->") || in_.sees(")")) {
    in_.fail(in_.peek().place,
             fmt::format("expected a pattern before `{}`; write `()` for the empty text", in_.peek().text));
  }
  std::vector<Pattern> items;
  do {
    items.push_back(item());
  } while (sees_item());
  return combine(Pattern::Kind::sequence, std::move(items));
}

bool PatternReader::sees_item() const {
  using enum Lexeme::Kind;
  if (in_.sees(name) || in_.sees(literal)) return !in_.sees_declaration();
  return in_.sees(set) || in_.sees("(") || in_.sees("{") || in_.sees("!") || in_.sees("&") ||
         in_.sees("!<") || in_.sees("$") || in_.sees("@");
}

// All recursion passes through here. After a mistake the reader is dropped, so the count needs no unwinding.
Pattern PatternReader::item() {
  check_depth(++nesting_, in_.peek().place);
  Pattern pattern = prefixed();
  --nesting_;
  return pattern;
}

// ("!" | "&" | Name ":") item | "!<" primary | repeated
Pattern PatternReader::prefixed() {
  const Place start = in_.peek().place;
  if (in_.accept("!")) return wrap(Pattern::Kind::not_ahead, start, item());
  if (in_.accept("&")) return wrap(Pattern::Kind::ahead, start, item());
  if (in_.accept("!<")) {
    if (!in_.sees(Lexeme::Kind::set) && !in_.sees(Lexeme::Kind::name)) {
      in_.fail_expecting("a set after `!<`, as in `!<[a-z]`");
    }
    return wrap(Pattern::Kind::not_behind, start, item());
  }
  if (!in_.sees(Lexeme::Kind::name) || !in_.sees(":", 1)) return repeated();
  const Name name = in_.expect_word("a field or capture");
  in_.take();
  Pattern named = wrap(Pattern::Kind::named, start, item());
  named.text = name.text;
  return named;
}

// primary ("?" | "*" | "+" | counts)*
Pattern PatternReader::repeated() {
  const Place start = in_.peek().place;
  Pattern pattern = primary();
  while (in_.sees("?") || in_.sees("*") || in_.sees("+") ||
         (in_.sees("{") && in_.sees(Lexeme::Kind::number, 1))) {
    const std::string_view mark = in_.take().text;
    pattern = wrap(Pattern::Kind::repeat, start, std::move(pattern));
    pattern.min = mark == "+" ? 1 : 0;
    pattern.max = mark == "?" ? 1 : kNone;
    if (mark == "{") read_counts(pattern);
  }
  return pattern;
}

// "{" Number ("," Number)? "}", after its first brace
void PatternReader::read_counts(Pattern& repeat) {
  const Place start = in_.peek().place;
  repeat.counted = true;
  repeat.min = count();
  repeat.max = in_.accept(",") ? count() : repeat.min;
  if (repeat.max < repeat.min) {
    in_.fail(in_.since(start),
             fmt::format("the smaller count comes first; write `{{{},{}}}`", repeat.max, repeat.min));
  }
  in_.expect("}", "`}`");
  repeat.place = in_.since(repeat.place);
}

std::uint32_t PatternReader::count() {
  if (!in_.sees(Lexeme::Kind::number)) {
    in_.fail(in_.peek().place, "expected the greatest count; for two or more, write `a{2} a*`");
  }
  const Lexeme& number = in_.take();
  std::uint32_t value = kNone;  // stays if the number overflows
  std::from_chars(number.text.data(), number.text.data() + number.text.size(), value);
  if (value > kMaxCount) in_.fail(number.place, fmt::format("a count may be at most {}", kMaxCount));
  return value;
}

// Literal | Set | parenthesized | list | column_guard | "$" Name | word
Pattern PatternReader::primary() {
  const Place start = in_.peek().place;
  if (in_.sees(Lexeme::Kind::literal)) return literal_pattern(in_.take(), in_.findings());
  if (in_.sees(Lexeme::Kind::set)) return set_pattern(in_.take(), in_.findings());
  if (in_.sees("(")) {
    const bool empty = in_.sees(")", 1);
    Pattern inside = parenthesized();
    if (empty) return inside;
    return wrap(Pattern::Kind::group, start, std::move(inside));
  }
  if (in_.sees("{")) return list();
  if (in_.sees("@")) return column_guard();
  if (!in_.accept("$")) return word();
  const Name capture = in_.expect_name("the name of a capture after `$`");
  Pattern backref = make_pattern(Pattern::Kind::backref, in_.since(start));
  backref.text = capture.text;
  return backref;
}

// "(" choice? ")", giving what is inside
Pattern PatternReader::parenthesized() {
  const Lexeme& opener = in_.peek();
  in_.expect("(", "a pattern in parentheses");
  if (in_.accept(")")) return make_pattern(Pattern::Kind::sequence, in_.since(opener.place));
  Pattern inside = choice();
  in_.expect_closer(")", opener);
  return inside;
}

// "{" item item "}" ("*" | "+")
Pattern PatternReader::list() {
  const Lexeme& opener = in_.take();
  Pattern element = item();
  if (in_.sees("}") || in_.sees("|")) {
    in_.fail(opener.place,
             "braces hold an item and its separator, as in `{a \",\"}*`; without one, write `(a)*`");
  }
  Pattern separator = item();
  if (sees_item()) {
    in_.fail(in_.peek().place,
             "braces hold one item and one separator; group longer ones, as in `{(a b) \",\"}*`");
  }
  in_.expect_closer("}", opener);
  const bool at_least_one = in_.accept("+");
  if (!at_least_one) in_.expect("*", "`*` or `+` after the list");
  Pattern pattern = wrap(Pattern::Kind::list, opener.place, std::move(element));
  pattern.children.push_back(std::move(separator));
  check_depth(pattern_height(pattern), opener.place);
  pattern.min = at_least_one ? 1 : 0;
  pattern.max = kNone;
  return pattern;
}

// "@aligned" | "@indented" | "@outdented"
Pattern PatternReader::column_guard() {
  const Place start = in_.take().place;
  if (in_.accept("aligned")) return make_pattern(Pattern::Kind::aligned, in_.since(start));
  if (in_.accept("indented")) return make_pattern(Pattern::Kind::indented, in_.since(start));
  if (in_.accept("outdented")) return make_pattern(Pattern::Kind::outdented, in_.since(start));
  in_.fail(start, "a column guard is `@aligned`, `@indented` or `@outdented`");
}

// "until" parenthesized | "using" Name parenthesized | "keywords" | "any" | Name ("." Name | ("\\" Name)*)
Pattern PatternReader::word() {
  const Name name = in_.expect_name("a pattern");
  if (name.text == "until") return wrap(Pattern::Kind::until, name.place, parenthesized());
  if (name.text == "using") {
    const Name layout = in_.expect_name("a layout after `using`, as in `using none (a b)`");
    Pattern pattern = wrap(Pattern::Kind::with_layout, name.place, parenthesized());
    pattern.text = layout.text;
    return pattern;
  }
  if (name.text == "none")
    in_.fail(name.place, "`none` stands only after `using`; write `()` for the empty text");

  Pattern pattern = make_pattern(Pattern::Kind::name, name.place);
  pattern.text = name.text;
  if (last_word_of(name.text) == "keywords") {
    pattern.kind = Pattern::Kind::keywords;
    return pattern;
  }
  if (name.text == "any") {
    pattern.kind = Pattern::Kind::set;
    pattern.chars = CharSet::any();
    return pattern;
  }
  pattern.except = in_.sees("\\");
  while (in_.accept("\\")) pattern.labels.push_back(in_.expect_name("a label after `\\`"));
  if (!pattern.except && in_.sees(".")) {
    if (!in_.sees(Lexeme::Kind::name, 1))
      in_.fail(in_.peek().place, "expected a label after `.`; write `any` for any character");
    in_.take();
    pattern.labels.push_back(in_.expect_name("a label"));
  }
  if (in_.sees(".") || in_.sees("\\")) {
    in_.fail(in_.peek().place,
             fmt::format("a name takes one `.label`, or only `\\label`s; for several, write "
                         "`({0}.a | {0}.b)`",
                         name.text));
  }
  pattern.place = in_.since(name.place);
  return pattern;
}

Pattern PatternReader::wrap(Pattern::Kind kind, Place start, Pattern child) {
  Pattern pattern = make_pattern(kind, in_.since(start));
  pattern.children.push_back(std::move(child));
  check_depth(pattern_height(pattern), start);
  return pattern;
}

void PatternReader::check_depth(std::uint32_t depth, Place place) const {
  if (depth <= kMaxPatternDepth) return;
  in_.fail(
      place,
      fmt::format(
          "this pattern is nested too deeply: the limit is {} levels; move a part into a rule of its own",
          kMaxPatternDepth));
}

}  // namespace coppice::internal
