#include "notation/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kEscapeLetters = "nrtfv0";
constexpr std::string_view kEscapeValues = "\n\r\t\f\v\0"sv;
constexpr std::string_view kPunctuation = R"(!"#$%&'()*+,-./:;<=>?@[\]^_`{|}~)";

std::optional<char32_t> hex_value(std::string_view digits) {
  std::uint32_t value = 0;
  const auto [end, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
  if (problem != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return value;
}

std::string_view escape_cure(char letter) {
  switch (letter) {
    case 'd':
      return "write the set `[0-9]`";
    case 'w':
      return "write the set `[A-Za-z0-9_]`";
    case 's':
      return R"(write the set `[ \t\r\n]`)";
    case 'p':
    case 'P':
      return R"(a property stands in a set, as in `[\p{L}]`)";
    default:
      return R"(write `\\` for a backslash, or `\xHH` or `\u{H...}` for any character)";
  }
}

// Steps through the inside of a literal or set. The lexer has seen to it that no backslash comes last.
class InsideReader {
 public:
  InsideReader(const Lexeme& lexeme, std::size_t closer_length, Findings& findings)
      : text_(lexeme.text.substr(0, lexeme.text.size() - closer_length)),
        place_(lexeme.place),
        findings_(findings) {}

  std::string literal() {
    std::string value;
    while (!rest().empty()) {
      const std::size_t start = at_;
      const char32_t c = character();
      if (c >= 0xD800 && c <= 0xDFFF)
        complain(start, "no text holds a surrogate; write the whole code point");
      append_char(value, c);
    }
    return value;
  }

  CharSet set() {
    const bool negated = skip("^");
    std::vector<CharRange> ranges;
    while (!rest().empty()) {
      if (sees_property()) {
        const CharSet members = property();
        findings_.count_growth(place_, members.ranges().size() * sizeof(CharRange));
        ranges.insert(ranges.end(), members.ranges().begin(), members.ranges().end());
        if (sees_range_dash()) complain(at_, R"(a range cannot begin at a property; write `\-` for a dash)");
      } else {
        ranges.push_back(range());
      }
    }
    const CharSet listed(std::move(ranges));
    return negated ? CharSet::any() - listed : listed;
  }

 private:
  [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
  [[nodiscard]] std::string since(std::size_t start) const {
    return backquoted(text_.substr(start, at_ - start));
  }
  [[nodiscard]] bool sees_property() const { return rest().starts_with("\\p") || rest().starts_with("\\P"); }
  [[nodiscard]] bool sees_range_dash() const { return rest().size() > 1 && rest().front() == '-'; }

  bool skip(std::string_view prefix) {
    if (!rest().starts_with(prefix)) return false;
    at_ += prefix.size();
    return true;
  }

  // Gives a character to go on with.
  char32_t complain(std::size_t start, std::string message) {
    const auto offset = [&](std::size_t at) { return place_.start + static_cast<std::uint32_t>(at); };
    findings_.error({place_.file, offset(start), offset(at_)}, std::move(message));
    mistaken_ = true;
    return '?';
  }

  std::optional<std::string_view> braced() {
    const std::size_t close = rest().starts_with('{') ? rest().find('}') : std::string_view::npos;
    if (close == std::string_view::npos) return std::nullopt;
    const std::string_view inside = rest().substr(1, close - 1);
    at_ += close + 1;
    return inside;
  }

  CharRange range() {
    const std::size_t start = at_;
    const char32_t first = character();
    if (!sees_range_dash()) return {first, first};
    ++at_;
    if (sees_property()) {
      complain(at_ - 1, R"(a range cannot end at a property; write `\-` for a dash)");
      return {first, first};
    }
    const char32_t last = character();
    if (last < first && !mistaken_) {
      complain(start, fmt::format(R"(the range {} runs backwards; swap its ends, or write `\-` for a dash)",
                                  since(start)));
    }
    return {first, std::max(first, last)};
  }

  CharSet property() {
    const std::size_t start = at_;
    const bool negated = rest()[1] == 'P';
    at_ += 2;
    const std::optional<std::string_view> name = braced();
    const std::optional<CharSet> members = name ? CharSet::property(*name) : std::nullopt;
    if (members) return negated ? CharSet::any() - *members : *members;
    complain(start, !name ? R"(the name of a property stands in braces, as in `\p{L}`)"
                          : fmt::format(
                                "Unicode has no property {}; write a category such as `Lu`, a script such as "
                                "`Greek` or a property such as `XID_Start`",
                                backquoted(*name)));
    return {};
  }

  char32_t plain_character() {
    const DecodedChar c = decode_char(text_.data() + at_);
    at_ += c.length;
    return c.code;
  }

  char32_t character() {
    const std::size_t start = at_;
    if (!skip("\\")) return plain_character();
    const char letter = rest().front();
    const char32_t escaped = plain_character();
    if (kPunctuation.find(letter) != std::string_view::npos) return escaped;
    if (const std::size_t index = kEscapeLetters.find(letter); index != std::string_view::npos) {
      return static_cast<unsigned char>(kEscapeValues[index]);
    }
    if (letter == 'x') {
      const std::optional<char32_t> code = rest().size() >= 2 ? hex_value(rest().substr(0, 2)) : std::nullopt;
      if (!code) return complain(start, R"(`\x` takes two hexadecimal digits, as in `\x1B`)");
      at_ += 2;
      return *code;
    }
    if (letter == 'u') {
      const std::optional<char32_t> code = hex_value(braced().value_or(""));
      if (code && *code <= kMaxCodePoint) return *code;
      return complain(start, R"(`\u` takes a hexadecimal code point up to 10FFFF in braces, as in `\u{E9}`)");
    }
    return complain(start, fmt::format("unknown escape {}; {}", since(start), escape_cure(letter)));
  }

  std::string_view text_;
  Place place_;
  Findings& findings_;
  std::size_t at_ = 1;
  bool mistaken_ = false;
};

}  // namespace

Pattern literal_pattern(const Lexeme& literal, Findings& findings) {
  Pattern pattern = make_pattern(Pattern::Kind::literal, literal.place);
  pattern.ignore_case = literal.text.ends_with('i');
  pattern.text = InsideReader(literal, pattern.ignore_case ? 2 : 1, findings).literal();
  if (pattern.text.empty())
    findings.error(literal.place, "a literal cannot be empty; write `()` for the empty text");
  return pattern;
}

Pattern set_pattern(const Lexeme& set, Findings& findings) {
  Pattern pattern = make_pattern(Pattern::Kind::set, set.place);
  pattern.text = set.text;
  pattern.chars = InsideReader(set, 1, findings).set();
  return pattern;
}

}  // namespace coppice::internal
