#include "cli/escapes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "coppice/text.hpp"

namespace coppice::cli {
namespace {

constexpr int kHexadecimal = 16;

std::optional<std::uint64_t> read_hex(std::string_view text, std::size_t at, std::size_t digits) {
  return at + digits <= text.size() ? read_number(text.substr(at, digits), kHexadecimal) : std::nullopt;
}

std::string from_latin1(char byte) {
  return decode_text({&byte, 1}, "", "ISO-8859-1").text;
}

// Reads a run of \uHHHH as a whole, since two of them can be one character.
std::string read_utf16_escapes(std::string_view text, std::size_t& at) {
  std::string units("\0-", 2);  // keeps a leading U+FEFF from being taken for a byte-order mark
  for (; text.substr(at, 2) == "\\u"; at += 6) {
    const auto unit = read_hex(text, at + 2, 4);
    if (!unit) throw std::invalid_argument("`\\u` needs four hexadecimal digits");
    units += {static_cast<char>(*unit >> 8U), static_cast<char>(*unit & 0xFFU)};
  }
  const DecodedText decoded = decode_text(units, "", "UTF-16BE");
  if (!decoded.diagnostics.empty()) throw std::invalid_argument("a `\\u` escape is half a surrogate pair");
  return decoded.text.substr(1);
}

// From the opening quote to after the closing one.
std::string read_json_string(std::string_view text, std::size_t& at) {
  constexpr std::string_view kLetters = "\"\\/bfnrt";
  std::string value;
  for (++at; at < text.size() && text[at] != '"';) {
    if (text[at] != '\\') {
      value += text[at++];
    } else if (text.substr(at, 2) == "\\u") {
      value += read_utf16_escapes(text, at);
    } else {
      const std::size_t letter = kLetters.find_first_of(text.substr(at + 1, 1));
      if (letter == std::string_view::npos)
        throw std::invalid_argument("a string has an escape that JSON does not");
      value += "\"\\/\b\f\n\r\t"[letter];
      at += 2;
    }
  }
  if (at++ == text.size()) throw std::invalid_argument("a string is not closed");
  return value;
}

std::string quote_for_comparison(std::string_view value) {
  std::string escaped;
  for (const char c : value) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return '"' + escape_text(escaped) + '"';
}

// A bracket, a string, a kind, or a field with its colon.
std::string read_tree_token(std::string_view text, std::size_t& at) {
  if (text[at] == '"') return quote_for_comparison(read_json_string(text, at));
  const std::size_t start = at++;
  if (text[start] == '(' || text[start] == ')') return {text[start]};
  at = std::min(text.size(), text.find_first_of(" \t\r\n()\";", at));
  return escape_text(text.substr(start, at - start));
}

struct TreeToken {
  enum class Kind { shape, text, field };
  Kind kind;
  std::string spelling;
};

std::vector<TreeToken> read_tree_tokens(std::string_view text) {
  using Kind = TreeToken::Kind;
  std::vector<TreeToken> tokens;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\r\n", at)) != std::string_view::npos;) {
    if (text[at] == ';') {
      at = text.find('\n', at);
      continue;
    }
    std::string token = read_tree_token(text, at);
    if (token == ":" && !tokens.empty() &&
        tokens.back().spelling.find_first_of("()\"") == std::string::npos) {
      tokens.back() = {Kind::field, tokens.back().spelling + token};
    } else if (token.starts_with('"')) {
      // `(MISSING ";")` names a kind.
      const bool is_kind = !tokens.empty() && tokens.back().spelling == "MISSING";
      tokens.push_back({is_kind ? Kind::shape : Kind::text, std::move(token)});
    } else {
      const bool is_field = token.size() > 1 && token.ends_with(':');
      tokens.push_back({is_field ? Kind::field : Kind::shape, std::move(token)});
    }
  }
  return tokens;
}

}  // namespace

std::optional<std::uint64_t> read_number(std::string_view text, int base) {
  std::uint64_t number = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number, base);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

std::string unescape_input(std::string_view text, std::string& mistake) {
  constexpr std::string_view kLetters = "nrtf\\";
  std::string as_bytes;
  std::string as_characters;
  for (std::size_t at = 0; at < text.size(); ++at) {
    char c = text[at];
    bool is_code = false;
    if (c == '\\') {
      const std::string_view letter = text.substr(++at, 1);
      if (const std::size_t found = kLetters.find_first_of(letter); found != std::string_view::npos) {
        c = "\n\r\t\f\\"[found];
      } else if (const auto code = letter == "x" ? read_hex(text, at + 1, 2) : std::nullopt) {
        c = static_cast<char>(*code);
        is_code = true;
        at += 2;
      } else {
        mistake =
            fmt::format(R"(`\{}` in the input is none of \n, \r, \t, \f, \\ and \xHH)", escape_text(letter));
      }
    }
    as_bytes += c;
    as_characters += is_code && static_cast<unsigned char>(c) >= 0x80 ? from_latin1(c) : std::string(1, c);
  }
  return decode_text(as_bytes, "", "UTF-8").diagnostics.empty() ? as_bytes : as_characters;
}

TreeDetail detail_of_trees(std::string_view text) {
  const std::vector<TreeToken> tokens = read_tree_tokens(text);
  const auto has = [&](TreeToken::Kind kind) {
    return std::ranges::count(tokens, kind, &TreeToken::kind) != 0;
  };
  return {has(TreeToken::Kind::text), has(TreeToken::Kind::field)};
}

std::vector<std::string> normalize_trees(std::string_view text, TreeDetail detail) {
  std::vector<std::string> trees;
  std::size_t depth = 0;
  for (const auto& [kind, token] : read_tree_tokens(text)) {
    if (depth == 0 && token != "(")
      throw std::invalid_argument(fmt::format("`{}` stands outside any tree", token));
    if ((kind == TreeToken::Kind::text && !detail.text) || (kind == TreeToken::Kind::field && !detail.fields))
      continue;
    if (depth == 0) {
      trees.emplace_back();
    } else if (token != ")" && !trees.back().ends_with('(')) {
      trees.back() += ' ';
    }
    trees.back() += token;
    if (token == "(") ++depth;
    if (token == ")") --depth;
  }
  if (depth > 0) throw std::invalid_argument("a `(` is not closed");
  return trees;
}

}  // namespace coppice::cli
