#include "cli/glob.hpp"

#include <algorithm>
#include <locale>
#include <map>
#include <optional>

#include "cli/files.hpp"

namespace coppice::cli {
namespace {

using ByteSet = std::bitset<256>;

// Only the last star ever has to take more.
bool matches_with_stars(const auto& pattern, const auto& items, auto fits) {
  std::size_t at = 0;
  std::size_t after_star = 0;
  std::size_t star_end = 0;
  for (std::size_t item = 0; item < items.size();) {
    if (at < pattern.size() && pattern[at].is_star) {
      after_star = ++at;
      star_end = item;
    } else if (at < pattern.size() && fits(pattern[at], items[item])) {
      ++at;
      ++item;
    } else if (after_star != 0) {
      at = after_star;
      item = ++star_end;
    } else {
      return false;
    }
  }
  while (at < pattern.size() && pattern[at].is_star) ++at;
  return at == pattern.size();
}

// Takes one byte, which a backslash may escape.
std::optional<unsigned char> take_byte(std::string_view& text) {
  if (text.starts_with('\\')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  const auto byte = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  return byte;
}

bool add_named_class(std::string_view name, ByteSet& bytes) {
  using Type = std::ctype_base;
  static const std::map<std::string_view, Type::mask> kClasses{
      {"alnum", Type::alnum}, {"alpha", Type::alpha}, {"blank", Type::blank}, {"cntrl", Type::cntrl},
      {"digit", Type::digit}, {"graph", Type::graph}, {"lower", Type::lower}, {"print", Type::print},
      {"punct", Type::punct}, {"space", Type::space}, {"upper", Type::upper}, {"xdigit", Type::xdigit}};
  const auto found = kClasses.find(name);
  if (found == kClasses.end()) return false;
  for (std::size_t byte = 0; byte < 0x80; ++byte) {
    if ((std::ctype<char>::classic_table()[byte] & found->second) != 0) bytes.set(byte);
  }
  return true;
}

// Takes what follows `[` or `[!`, with the `]`.
bool take_bracket(std::string_view& text, ByteSet& bytes) {
  do {
    const std::string_view inside = text.substr(0, text.find(']'));
    if (inside.size() > 2 && inside.size() < text.size() && inside.starts_with("[:") &&
        inside.ends_with(':')) {
      if (!add_named_class(inside.substr(2, inside.size() - 3), bytes)) return false;
      text.remove_prefix(inside.size() + 1);
      continue;
    }
    const std::optional<unsigned char> first = take_byte(text);
    std::optional<unsigned char> last = first;
    if (text.starts_with('-') && !text.starts_with("-]")) last = take_byte(text = text.substr(1));
    if (!first || !last) return false;
    for (std::size_t byte = *first; byte <= std::max(*first, *last); ++byte) bytes.set(byte);
  } while (!text.starts_with(']'));
  text.remove_prefix(1);
  return true;
}

// Takes `?`, a bracket or a byte.
std::optional<ByteSet> take_byte_set(std::string_view& text, bool ignores_case) {
  ByteSet bytes;
  const bool is_inverted = text.starts_with('?') || text.starts_with("[!") || text.starts_with("[^");
  if (text.starts_with('?')) {
    text.remove_prefix(1);
  } else if (text.starts_with('[')) {
    text.remove_prefix(is_inverted ? 2 : 1);
    if (!take_bracket(text, bytes)) return std::nullopt;
  } else if (const std::optional<unsigned char> byte = take_byte(text)) {
    bytes.set(*byte);
  } else {
    return std::nullopt;
  }
  for (std::size_t upper = 'A', lower = 'a'; ignores_case && upper <= 'Z'; ++upper, ++lower) {
    if (bytes[upper] || bytes[lower]) bytes.set(upper).set(lower);
  }
  return is_inverted ? ~bytes : bytes;
}

}  // namespace

std::vector<std::string_view> split_path(std::string_view path) {
  std::vector<std::string_view> parts = split_lines(path, '/');
  std::erase_if(parts, [](std::string_view part) { return part.empty() || part == "."; });
  return parts;
}

Glob::Glob(std::string_view pattern, bool ignores_case) : is_negated_(pattern.starts_with('!')) {
  if (is_negated_) pattern.remove_prefix(1);
  wants_folder_ = pattern.ends_with('/');
  if (wants_folder_) pattern.remove_suffix(1);
  is_anchored_ = pattern.find('/') != std::string_view::npos;
  if (pattern.starts_with('/')) pattern.remove_prefix(1);
  read_parts(pattern, ignores_case);
}

void Glob::read_parts(std::string_view pattern, bool ignores_case) {
  parts_.emplace_back();
  while (!pattern.empty()) {
    if (pattern.starts_with('/') || pattern.starts_with("\\/")) {
      take_byte(pattern);
      parts_.emplace_back();
    } else if (pattern.starts_with('*')) {
      pattern.remove_prefix(1);
      parts_.back().elements.push_back({true});
    } else if (const std::optional<ByteSet> bytes = take_byte_set(pattern, ignores_case)) {
      parts_.back().elements.push_back({false, *bytes});
    } else {
      return parts_.clear();
    }
  }
  for (Part& part : parts_)
    part.is_star = part.elements.size() > 1 && std::ranges::all_of(part.elements, &Element::is_star);
  // `a/**` is all that is in `a`, and not `a` itself.
  if (parts_.back().is_star) parts_.push_back({false, {{true}}});
}

bool Glob::matches(PathParts path, bool is_folder) const {
  if (path.empty() || (wants_folder_ && !is_folder)) return false;
  const auto has_byte = [](const Element& element, char byte) {
    return element.bytes[static_cast<unsigned char>(byte)];
  };
  return matches_with_stars(parts_, is_anchored_ ? path : path.last(1),
                            [&](const Part& part, std::string_view name) {
                              return matches_with_stars(part.elements, name, has_byte);
                            });
}

}  // namespace coppice::cli
