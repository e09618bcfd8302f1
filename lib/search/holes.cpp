#include "search/holes.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "text/utf8.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

// A pattern has many readings, and parsing it can take cubic time.
constexpr std::size_t kLongestPattern = 16000;
constexpr std::size_t kMostHoles = 4000;
static_assert(kFirstHoleChar + kMostHoles <= kLastHoleChar);

std::string_view take_name(std::string_view& text, std::string_view more = "") {
  const auto is_part = [&](char c) {
    return c == '_' || (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z') ||
           more.find(c) != std::string_view::npos;
  };
  std::size_t length = 0;
  while (length < text.size() && is_part(text[length])) ++length;
  return std::exchange(text, text.substr(length)).substr(0, length);
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// After the first dollar sign. False if no hole is spelt there.
bool take_hole(std::string_view& text, Hole& hole) {
  hole.is_run = take_prefix(text, "$$");
  const bool has_braces = take_prefix(text, "{");
  const std::string_view name = take_name(text);
  hole.name = name == "_" ? "" : name;
  if (has_braces && take_prefix(text, ":") && (hole.rule = take_name(text, ".:")).empty()) return false;
  return (!name.empty() || hole.is_run) && (!has_braces || take_prefix(text, "}"));
}

}  // namespace

HoledText read_holes(std::string_view text, std::string_view what) {
  if (text.size() > kLongestPattern)
    throw std::invalid_argument(fmt::format("the {} is longer than {} bytes", what, kLongestPattern));
  if (valid_utf8_length(text) != text.size())
    throw std::invalid_argument(fmt::format("the {} is not UTF-8", what));
  HoledText result;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t byte = text.size() - rest.size() + 1;
    if (take_prefix(rest, "\\$")) {
      result.pieces.back() += '$';
    } else if (take_prefix(rest, "$")) {
      if (!take_hole(rest, result.holes.emplace_back())) {
        throw std::invalid_argument(fmt::format(
            R"(the `$` at byte {} of the {} begins no hole; write $NAME, ${{NAME:Rule}}, $$$NAME or $_, or \$ for a dollar sign)",
            byte, what));
      }
      result.pieces.emplace_back();
    } else {
      const DecodedChar c = decode_char(rest.data());
      if (c.code >= kFirstHoleChar)
        throw std::invalid_argument(fmt::format("the {} has a private-use character at byte {}", what, byte));
      result.pieces.back() += std::exchange(rest, rest.substr(c.length)).substr(0, c.length);
    }
  }
  if (result.holes.size() > kMostHoles)
    throw std::invalid_argument(fmt::format("the {} has more than {} holes", what, kMostHoles));
  return result;
}

std::string HoledText::with_hole_chars() const {
  std::string text = pieces[0];
  for (std::size_t i = 0; i < holes.size(); ++i) {
    append_char(text, kFirstHoleChar + static_cast<char32_t>(i));
    text += pieces[i + 1];
  }
  return text;
}

std::string hole_spelling(const Hole& hole) {
  return (hole.is_run ? "$$$" : "$") + (hole.name.empty() ? "_" : hole.name);
}

std::string with_hole_names(std::string_view text, const std::vector<Hole>& holes) {
  std::string named;
  for (std::size_t at = 0; at < text.size();) {
    const DecodedChar c = decode_char(&text[at]);
    named += c.code >= kFirstHoleChar ? hole_spelling(holes[c.code - kFirstHoleChar])
                                      : std::string(text.substr(at, c.length));
    at += c.length;
  }
  return named;
}

}  // namespace coppice::internal
