// Character sets, places, excerpts and decoding.
#include <pthread.h>
#include <unicode/uchar.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <map>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "support/catch.hpp"
#include "text/char_set.hpp"
#include "text/decode.hpp"
#include "text/quote.hpp"
#include "text/read_bytes.hpp"
#include "text/source.hpp"
#include "text/utf8.hpp"
#include "text/validate.hpp"

namespace coppice::internal {
namespace {

using namespace std::string_literals;

CharSet set_of_bits(unsigned bits) {
  std::vector<CharRange> ranges;
  for (char32_t c = 8; c-- > 0;) {
    if (((bits >> c) & 1U) != 0) ranges.push_back({c, c});
  }
  return CharSet(ranges);
}

std::string excerpt_at(const std::string& before, const std::string& after) {
  return Source("f", before + after).diagnostic(Severity::error, before.size(), before.size(), "").excerpt;
}

std::string wide_bytes(const std::u32string& units, unsigned width, bool big_endian) {
  std::string bytes;
  for (const char32_t unit : units) {
    for (unsigned i = 0; i < width; ++i)
      bytes += static_cast<char>(unit >> (8 * (big_endian ? width - 1 - i : i)));
  }
  return bytes;
}

// The text, and then each message with its place.
std::string decoded(const std::string& bytes, const DecodeOptions& options = {}) {
  const Decoded result = decode("f", bytes, options);
  std::string text = result.failed ? "failed" : std::string(result.source->text());
  for (Diagnostic diagnostic : result.diagnostics) {
    diagnostic.excerpt.clear();
    text += "|" + to_string(diagnostic);
  }
  return text;
}

TEST_CASE("union and difference agree with bit masks", "[text]") {
  unsigned wrong = 0;
  for (unsigned a = 0; a < 64; ++a) {
    for (unsigned b = 0; b < 64; ++b) {
      if ((set_of_bits(a) | set_of_bits(b)) != set_of_bits(a | b)) ++wrong;
      if (set_of_bits(a) - set_of_bits(b) != set_of_bits(a & ~b)) ++wrong;
    }
    for (char32_t c = 0; c < 8; ++c) wrong += set_of_bits(a).contains(c) == (((a >> c) & 1U) != 0) ? 0U : 1U;
  }
  CHECK(wrong == 0);
  CHECK(CharSet({{5, 9}, {1, 4}, {6, 7}}).ranges() == std::vector<CharRange>{{1, 9}});
  CHECK(CharSet::any() - CharSet::of(kMaxCodePoint) == CharSet({{0, kMaxCodePoint - 1}}));
}

TEST_CASE("case variants are the classes of simple case folding", "[text]") {
  constexpr char32_t kPastCasedPlanes = 0x20000;
  std::map<char32_t, std::vector<CharRange>> classes{{U'1', {}}, {U'İ', {}}, {U'ı', {}}, {U'ΐ', {}}};
  for (char32_t c = 0; c < kPastCasedPlanes; ++c) {
    const auto folded = static_cast<char32_t>(u_foldCase(static_cast<UChar32>(c), U_FOLD_CASE_DEFAULT));
    if (folded != c) classes[folded].push_back({c, c});
  }
  unsigned wrong = 0;
  for (auto& [folded, members] : classes) {
    members.push_back({folded, folded});
    for (const CharRange member : members)
      wrong += CharSet::case_variants(member.first) == CharSet(members) ? 0U : 1U;
  }
  CHECK(classes.size() > 1000);
  CHECK(wrong == 0);
}

TEST_CASE("properties are found by Unicode's names", "[text]") {
  for (const char* name : {"L", "Letter", "Ll", "Greek", "Script=Greek", "XID_Start", "Alphabetic"}) {
    INFO(name);
    const CharSet set = CharSet::property(name).value_or(CharSet());
    CHECK((set.contains(U'λ') && !set.contains(U'1')));
  }
  for (const char* name : {"", "Klingon", "L=", "Script=", "L}|\\p{N", "é"}) CHECK(!CharSet::property(name));
}

TEST_CASE("positions count code points and every kind of line end", "[text]") {
  std::string text;
  std::vector<std::pair<std::size_t, Position>> expected;
  for (std::size_t line = 1; line < 200; ++line) {
    for (std::size_t column = 1; column <= line; ++column) {
      expected.push_back({text.size(), {line, column}});
      append_char(text, U"aé語😀\t"[(line + column) % 5]);
    }
    expected.push_back({text.size(), {line, line + 1}});
    text += std::vector{"\n", "\r\n", "\r"}[line % 3];
  }
  expected.push_back({text.size(), {200, 1}});
  const Source source("f", text);
  unsigned wrong = 0;
  for (const auto& [offset, position] : expected) wrong += source.position(offset) == position ? 0U : 1U;
  CHECK(wrong == 0);
  CHECK(Source("f", "").position(0) == Position{1, 1});
  CHECK(std::string(source.text().end(), Source::kPadding) == std::string(Source::kPadding, '\xFF'));
}

TEST_CASE("the caret stands under its character", "[text]") {
  CHECK(excerpt_at("one\r\nab", "cd\r\nthree") == "abcd\n  ^");
  CHECK(excerpt_at("ab\r", "\ncd") == "ab\n  ^");
  CHECK(excerpt_at("\ta\t", "b") == "\ta\tb\n\t \t^");
  CHECK(excerpt_at("語😀", "x") == "語😀x\n    ^");
  CHECK(excerpt_at("e\u0301", "x") == "e\u0301x\n ^");
  CHECK(excerpt_at("\x1b[m", "\a") == "\\x1B[m\\x07\n      ^");
  CHECK(excerpt_at("a\n", "") == "\n^");
}

TEST_CASE("a long line is cut around the place", "[text]") {
  const std::string many(10000, 'a');
  CHECK(excerpt_at(many, "X" + many) ==
        "..." + many.substr(0, 80) + "X" + many.substr(0, 39) + "...\n" + std::string(83, ' ') + "^");
  CHECK(excerpt_at("", many) == many.substr(0, 120) + "...\n^");
  CHECK(excerpt_at(many, "") == "..." + many.substr(0, 120) + "\n" + std::string(123, ' ') + "^");
}

TEST_CASE("users' text cannot steer a terminal", "[text]") {
  CHECK(printable("é\n\t\0\x7F\xC2\x9B\xFF\xE2\x80"s) == R"(é\n\t\x00\x7F\u{9B}\xFF\xE2\x80)");
  std::string reversed;
  append_char(reversed, 0x202E);
  CHECK(backquoted(reversed) == R"(`\u{202E}`)");
  CHECK(backquoted(std::string(59, 'a') + "éé") == "`" + std::string(59, 'a') + "é...`");
}

TEST_CASE("a diagnostic prints as path, place, severity and text", "[text]") {
  const Diagnostic located = Source("a\nb", "x y").diagnostic(Severity::warning, 2, 3, "odd");
  const Diagnostic whole{Severity::error, "f", {}, 0, 0, "bad", ""};
  CHECK(to_string(located) == "a\\nb:1:3: warning: odd\nx y\n  ^\n");
  CHECK(to_string(whole, true) == "\x1b[1mf:\x1b[0m \x1b[1;31merror:\x1b[0m bad\n");
  CHECK(GrammarError({whole, whole}).what() == "f: error: bad\nf: error: bad\n"s);
}

TEST_CASE("validation finds the first bad byte at every alignment", "[text]") {
  const std::vector<std::string> good{"\x7F",         "\xC2\x80",         "\xE0\xA0\x80",    "\xED\x9F\xBF",
                                      "\xEF\xBF\xBF", "\xF0\x90\x80\x80", "\xF4\x8F\xBF\xBF"};
  const std::vector<std::string> bad{"\x80",
                                     "\xC1\xBF",
                                     "\xC2",
                                     "\xE0\x9F\xBF",
                                     "\xED\xA0\x80",
                                     "\xE2\x82",
                                     "\xF0\x8F\xBF\xBF",
                                     "\xF4\x90\x80\x80",
                                     "\xF0\x90\x80",
                                     "\xF5\x80\x80\x80"};
  unsigned wrong = 0;
  for (std::size_t before = 0; before < 70; ++before) {
    for (const std::size_t after : {0U, 70U}) {
      const auto around = [&](const std::string& bytes) {
        return std::string(before, 'a') + bytes + std::string(after, 'a');
      };
      for (const std::string& bytes : good)
        wrong += valid_utf8_length(around(bytes)) == around(bytes).size() ? 0U : 1U;
      for (const std::string& bytes : bad) wrong += valid_utf8_length(around(bytes)) == before ? 0U : 1U;
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("every form of Unicode gives the same text", "[text]") {
  // Long enough for pairs to straddle the converter's buffer.
  std::string text = "[ é";
  std::u32string utf16 = U"[ é";
  std::u32string utf32 = utf16;
  for (int i = 0; i < 3000; ++i) {
    text += "😀";
    utf16 += {0xD83D, 0xDE00};
    utf32 += U'😀';
  }
  CHECK(decoded(text) == text);
  CHECK(decoded("\uFEFF" + text) == text);
  for (const unsigned width : {2U, 4U}) {
    for (const bool big_endian : {false, true}) {
      const std::string name = "UTF-" + std::to_string(width * 8) + (big_endian ? "BE" : "LE");
      const std::string mark = wide_bytes(U"\uFEFF", width, big_endian);
      const std::string bytes = wide_bytes(width == 2 ? utf16 : utf32, width, big_endian);
      INFO(name);
      CHECK(decoded(mark + bytes, {"", true}) == text);
      CHECK(decoded(mark + bytes, {name}) == text);
      CHECK(decoded(mark).empty());
      CHECK_THAT(decoded(bytes), ContainsSubstring(text + "|f:1:1: warning: the file looks like " + name));
      CHECK(decode("f", bytes, {"", true}).failed);
    }
  }
}

TEST_CASE("bytes that are not UTF-8 are read as Windows-1252", "[text]") {
  CHECK(decoded("é\n caf\xE9 \x80\x81\x9F") ==
        "é\n café €\u0081Ÿ|f:2:5: warning: the byte 0xE9 is not valid UTF-8, so such bytes are read as "
        "Windows-1252; name the encoding with --encoding\n");
  CHECK(decoded("caf\xE9", {"", true}) ==
        "failed|f:1:4: error: the byte 0xE9 is not valid UTF-8; name the encoding with --encoding\n");
  std::string high;
  for (int byte = 0xFF; byte >= 0x80; --byte) high += {' ', static_cast<char>(byte)};
  CHECK(decode("f", high, {}).source->text() == decoded(high, {"windows-1252"}));
}

TEST_CASE("bytes that a known encoding does not allow are an error at their place", "[text]") {
  CHECK_THAT(decoded("a\nb\xE9", {"UTF-8"}),
             ContainsSubstring("failed|f:2:2: error: the byte 0xE9 is not valid UTF-8"));
  CHECK_THAT(decoded("ab\xE9", {"ascii"}), ContainsSubstring("failed|f:1:3: error: the byte 0xE9"));
  CHECK_THAT(decoded("\xFF\xFE"
                     "a\0b"s),
             ContainsSubstring("failed|f:1:2: error: the byte 0x62"));
  CHECK_THAT(decoded("\xFF\xFE"
                     "a\0\0\xD8"
                     "b\0"s),
             ContainsSubstring("failed|f:1:2: error: the bytes 0x00 0xD8"));
  CHECK_THAT(decoded("a+2AA-b", {"UTF-7"}), ContainsSubstring("failed|f:1:2: error:"));
  CHECK_THROWS_AS(decode("f", "", {"no-such"}), std::invalid_argument);
  CHECK_THROWS_AS(decode("f", "", {"../latin1"}), std::invalid_argument);
}

TEST_CASE("a coding comment in the first two lines is honoured", "[text]") {
  for (const std::string head : {"# coding: koi8-r\n", "#!/bin/x\r\n# -*- coding: KOI8_R-unix -*-\r\n",
                                 "\r// vim: fileencoding=koi8-r\r", "-- coding: koi8-r\n",
                                 " /* coding: koi8-r */", "{ coding: koi8-r }", "(* coding:koi8-r. *)"}) {
    CHECK(decoded(head + "\xD1", {"", true}) == head + "я");
  }
  for (const std::string head : {"\n\n# coding: koi8-r\n", "x = 'coding: koi8-r'\n",
                                 R"({"a": "coding: koi8-r"})", "# coding: utf8\n"}) {
    CHECK_THAT(decoded(head + "\xD1"), ContainsSubstring(head + "Ñ|"));
  }
  CHECK(decoded("# coding: iso-latin-1-dos\n\xE9") == "# coding: iso-latin-1-dos\né");
  CHECK(decoded("\uFEFF# coding: koi8-r\né") == "# coding: koi8-r\né");
  CHECK(decoded("# coding: koi8-r\n\xD1", {"latin1"}) == "# coding: koi8-r\nÑ");
  CHECK(decoded("// Base64 encoding: a sketch") == "// Base64 encoding: a sketch");
  CHECK_THAT(decoded("# coding: uft-8"), ContainsSubstring("|f:1:11: warning: unknown encoding `uft-8`"));
  CHECK_THAT(decoded("# coding: utf-16"),
             ContainsSubstring("utf-16|f:1:11: warning: the file is not in `utf-16`"));
}

TEST_CASE("a signal does not end the reading of a pipe", "[text]") {
  struct sigaction action {};
  struct sigaction before {};
  action.sa_handler = [](int) {};
  sigaction(SIGUSR1, &action, &before);
  for (const bool by_name : {false, true}) {
    std::array<int, 2> ends{};
    REQUIRE(pipe(ends.data()) == 0);
    std::FILE* const stream = fdopen(ends[0], "rb");
    std::thread writer([&, reader = pthread_self()] {
      for (int pieces = 0; pieces < 5 && write(ends[1], "ab", 2) == 2; ++pieces) {
        usleep(5000);
        pthread_kill(reader, SIGUSR1);
        usleep(5000);
      }
      close(ends[1]);
    });
    const ReadBytes read =
        by_name ? read_bytes("/dev/fd/" + std::to_string(ends[0]), 99) : read_bytes(stream, 99);
    writer.join();
    std::fclose(stream);
    CHECK(std::string(read.bytes.data(), read.bytes.size()) == "ababababab");
  }
  sigaction(SIGUSR1, &before, nullptr);
}

TEST_CASE("a binary file is named as such, but a stray zero is text", "[text]") {
  for (const std::string& bytes : {"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s,
                                   "\x7F"
                                   "ELF\2\1\1\0\0\0\0\0"s,
                                   std::string(64, '\0')}) {
    CHECK_THAT(decoded(bytes), ContainsSubstring("failed|f: error: this is a binary file"));
  }
  for (const std::string& text : {"123\0"s, "1\0"s, "[\0]"s, "s = 'a\0b\0'"s, ""s})
    CHECK(decoded(text) == text);
  CHECK(decoded(std::string(8, '\0'), {"utf8"}) == std::string(8, '\0'));
}

}  // namespace
}  // namespace coppice::internal
