#include "text/sniff.hpp"

#include <algorithm>
#include <array>

#include "text/unicode.hpp"

namespace coppice::internal {
namespace {

using namespace std::string_view_literals;

// No guess reads further than this.
constexpr std::size_t kSampleSize = 4096;

struct WideEncoding {
  std::string_view name;
  std::string_view mark;  // as long as one unit
  bool big_endian = false;
};

// UTF-32 comes first, since one of its marks begins with one of UTF-16's.
constexpr std::array kWideEncodings{
    WideEncoding{"UTF-32LE", "\xFF\xFE\0\0"sv, false}, WideEncoding{"UTF-32BE", "\0\0\xFE\xFF"sv, true},
    WideEncoding{"UTF-16LE", "\xFF\xFE"sv, false}, WideEncoding{"UTF-16BE", "\xFE\xFF"sv, true}};

constexpr std::array kCommentOpeners{"#"sv,  "//"sv, "/*"sv, "*"sv, "--"sv,
                                     "(*"sv, "{"sv,  ";"sv,  "%"sv, "<!--"sv};

// A control character other than white space and escape.
bool is_rare_in_text(char32_t c) {
  return c < '\t' || (c > '\r' && c < ' ' && c != 0x1B);
}

bool is_alphanumeric(char byte) {
  const auto c = static_cast<unsigned char>(byte);
  return c < 0x80 && (is_letter(c) || is_digit(c));
}

// Source text has no odd controls, and either begins with two ASCII characters or is mostly ASCII.
bool reads_as_text(std::string_view sample, const WideEncoding& encoding) {
  const std::size_t width = encoding.mark.size();
  const std::size_t units = sample.size() / width;
  std::size_t ascii = 0;
  bool begins_with_ascii = false;
  for (std::size_t i = 0; i < units; ++i) {
    char32_t unit = 0;
    for (std::size_t j = 0; j < width; ++j) {
      unit = (unit << 8U) |
             static_cast<unsigned char>(sample[i * width + (encoding.big_endian ? j : width - 1 - j)]);
    }
    if (is_rare_in_text(unit) || unit > 0x10FFFF) return false;
    if (unit < 0x80) ++ascii;
    if (i == 1) begins_with_ascii = ascii == 2;
  }
  return begins_with_ascii || (sample.size() > 2 && ascii * 2 > units);
}

std::string lower_case(std::string_view name) {
  std::string lower(name);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

// Emacs and Python add to the names of encodings.
std::string standard_name(std::string_view written) {
  std::string name = lower_case(written);
  std::replace(name.begin(), name.end(), '_', '-');
  for (const std::string_view suffix : {"-unix"sv, "-dos"sv, "-mac"sv, "-sig"sv}) {
    if (name.ends_with(suffix)) name.resize(name.size() - suffix.size());
  }
  return name.starts_with("iso-latin-") ? name.substr("iso-"sv.size()) : name;
}

std::string_view without_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\f"), text.size()));
}

std::optional<CodingComment> coding_in_line(std::string_view line) {
  constexpr std::string_view kWord = "coding";
  line = without_blanks(line);
  if (std::none_of(kCommentOpeners.begin(), kCommentOpeners.end(),
                   [&](std::string_view opener) { return line.starts_with(opener); })) {
    return std::nullopt;
  }
  // A brace opens a comment in some languages, and data with quoted strings in others.
  if (line.front() == '{') line = line.substr(0, line.find_first_of("\"}"));
  for (std::size_t at = line.find(kWord); at != std::string_view::npos; at = line.find(kWord, at + 1)) {
    std::string_view name = line.substr(at + kWord.size());
    if (!name.starts_with(':') && !name.starts_with('=')) continue;
    name = without_blanks(name.substr(1));
    name = {name.begin(), std::find_if(name.begin(), name.end(), [](char c) {
              return !is_alphanumeric(c) && c != '-' && c != '_' && c != '.';
            })};
    while (!name.empty() && !is_alphanumeric(name.back())) name.remove_suffix(1);
    if (!name.empty()) return CodingComment{name, standard_name(name), !is_alphanumeric(line[at - 1])};
  }
  return std::nullopt;
}

}  // namespace

std::string_view marked_wide_encoding(std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.starts_with(encoding.mark)) return encoding.name;
  }
  return {};
}

std::string_view guessed_wide_encoding(std::string_view bytes) {
  const std::string_view sample = bytes.substr(0, kSampleSize);
  if (sample.find('\0') == std::string_view::npos) return {};
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.size() % encoding.mark.size() == 0 && reads_as_text(sample, encoding)) return encoding.name;
  }
  return {};
}

bool looks_binary(std::string_view bytes, bool valid_utf8) {
  const std::string_view sample = bytes.substr(0, kSampleSize);
  const bool has_zero = sample.find('\0') != std::string_view::npos;
  if (has_zero != valid_utf8) return has_zero;
  const auto controls = static_cast<std::size_t>(std::count_if(
      sample.begin(), sample.end(), [](char c) { return is_rare_in_text(static_cast<unsigned char>(c)); }));
  return controls >= 4 && controls * (valid_utf8 ? 4 : 16) > sample.size();
}

std::optional<CodingComment> find_coding_comment(std::string_view bytes) {
  std::string_view rest = bytes.substr(0, kSampleSize);
  for (int line = 0; line < 2; ++line) {
    const std::size_t end = std::min({rest.find('\n'), rest.find('\r'), rest.size()});
    if (auto comment = coding_in_line(rest.substr(0, end))) return comment;
    rest.remove_prefix(std::min(end + (rest.substr(end).starts_with("\r\n") ? 2 : 1), rest.size()));
  }
  return std::nullopt;
}

bool names_utf8(std::string_view name) {
  std::string lower = lower_case(name);
  std::erase_if(lower, [](char c) { return c == '-' || c == '_'; });
  return lower == "utf8";
}

}  // namespace coppice::internal
