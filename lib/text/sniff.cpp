#include "text/sniff.hpp"

#include <algorithm>
#include <array>

#include "text/codecs.hpp"
#include "text/unicode.hpp"
#include "text/validate.hpp"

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
  for (const std::string_view stem : {"utf-8-"sv, "latin-1-"sv, "iso-8859-1-"sv, "iso-latin-1-"sv}) {
    if (name.starts_with(stem)) name.resize(stem.size() - 1);
  }
  return name.starts_with("iso-latin-") ? name.substr("iso-"sv.size()) : name;
}

std::string_view without_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\f"), text.size()));
}

bool has_no_word(std::string_view text) {
  return std::none_of(text.begin(), text.end(), is_alphanumeric);
}

// `head` is the line up to the word `coding`, and `tail` is what follows the name.
bool is_declaration(std::string_view head, std::string_view tail) {
  const std::size_t word = static_cast<std::size_t>(
      std::find_if_not(head.rbegin(), head.rend(), is_alphanumeric).base() - head.begin());
  const std::string prefix = lower_case(head.substr(word));
  if (!prefix.empty() && prefix != "en" && prefix != "fileen") return false;
  head = head.substr(0, word);
  constexpr std::string_view kEmacsMark = "-*-";
  if (head.find(kEmacsMark) != std::string_view::npos && tail.find(kEmacsMark) != std::string_view::npos)
    return true;
  for (const std::string_view editor : {"vim:"sv, "Vim:"sv, "vi:"sv, "ex:"sv}) {
    const std::size_t at = head.find(editor);
    if (at != std::string_view::npos && !is_alphanumeric(head[at - 1])) return true;
  }
  for (const std::string_view closer : {"*/"sv, "*)"sv, "}"sv, "-->"sv})
    tail = tail.substr(0, tail.find(closer));
  return has_no_word(head) && has_no_word(tail);
}

std::optional<CodingComment> coding_in_line(std::string_view line, bool takes_prose) {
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
    const std::string_view tail =
        line.substr(static_cast<std::size_t>(name.data() - line.data()) + name.size());
    if (!name.empty() && (takes_prose || is_declaration(line.substr(0, at), tail)))
      return CodingComment{name, standard_name(name), !is_alphanumeric(line[at - 1])};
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
  bool follows_code = false;
  for (int number = 0; number < 2; ++number) {
    const std::size_t end = std::min({rest.find('\n'), rest.find('\r'), rest.size()});
    const std::string_view line = without_blanks(rest.substr(0, end));
    const bool is_hash = line.starts_with('#');
    // Python reads none after a line of code, and `#define` is no comment. There, the bytes must need one.
    const bool is_directive = line.size() > 1 && is_alphanumeric(line[1]) && !coding_in_line(line, false);
    const std::optional<CodingComment> comment = coding_in_line(line, is_hash);
    if (comment && (!is_hash || !(follows_code || is_directive) || valid_utf8_length(bytes) < bytes.size()))
      return comment;
    follows_code = !line.empty() && !is_hash;
    rest.remove_prefix(std::min(end + (rest.substr(end).starts_with("\r\n") ? 2 : 1), rest.size()));
  }
  return std::nullopt;
}

bool names_utf8(std::string_view name) {
  if (name == "UTF-8") return true;
  const Codec* const codec = find_codec(name);
  return codec != nullptr && codec->converter == "UTF-8";
}

}  // namespace coppice::internal
