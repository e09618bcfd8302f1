#include "fuzz/targets.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/crc.hpp>
#include <sstream>
#include <stdexcept>

#include "cli/escapes.hpp"
#include "cli/test_file.hpp"
#include "coppice/coppice.hpp"

namespace coppice::fuzz {
namespace {

constexpr std::array kLanguages{"json", "java", "python", "c", "lua", "pascal", "c/ambiguous", "coppice"};
const ParseOptions kQuick{.limits = {.memory = 1U << 24U, .work = 200'000, .table = 1U << 26U}};

void require(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(claim);
}

// The first byte of a case picks its language.
const Grammar& take_language(std::string_view& bytes, bool plain = false) {
  static std::array<std::array<std::optional<Grammar>, 2>, kLanguages.size()> loaded;
  const std::size_t index = bytes.empty() ? 0 : static_cast<unsigned char>(bytes[0]) % kLanguages.size();
  bytes.remove_prefix(bytes.empty() ? 0 : 1);
  std::optional<Grammar>& grammar = loaded[index][plain ? 1 : 0];
  if (!grammar) grammar = Grammar::bundled(kLanguages[index], {.plain = plain});
  return *grammar;
}

// Up to the next form feed.
std::string_view take_part(std::string_view& bytes) {
  const std::string_view part = bytes.substr(0, bytes.find('\f'));
  bytes.remove_prefix(std::min(bytes.size(), part.size() + 1));
  return part;
}

std::string printed(const Tree& tree, Format format) {
  std::ostringstream out;
  tree.write(out, format, {.all = true, .limit = 3});
  return out.str();
}

std::string printed(const Node& root) {
  std::string all;
  for (const Node node : Descendants(root, Leaves::all))
    all += fmt::format("{} {} {} {}\n", node.field(), node.kind(), node.start(), node.end());
  return all;
}

bool has_verdict(const Tree& tree) {
  return tree.failure() == Failure::none || tree.failure() == Failure::syntax;
}

void check_against_plain(const Tree& tree, const Tree& plain) {
  if (!has_verdict(tree) || !has_verdict(plain)) return;
  require(tree.count() == plain.count(), "the count is that of --plain");
  require(tree.status() != Status::ok || printed(tree, Format::json) == printed(plain, Format::json),
          "the tree is that of --plain");
  require(tree.root().has_value() && tree.has_errors() == (tree.status() == Status::error),
          "there is a tree, and a message for an error");
  for (const Node node : Descendants(*tree.root(), Leaves::all))
    require(node.start() <= node.end() && node.end() <= tree.text().size(), "spans lie in the text");
}

// Cuts a word out and puts it back. In a long text, that goes on from a checkpoint and meets later ones.
void check_reparse(const Grammar& grammar, const Tree& tree) {
  const std::string_view text = tree.text();
  const std::size_t start = text.find(' ', text.size() / 2);
  if (!has_verdict(tree) || start == std::string_view::npos) return;
  const std::size_t end = std::min(text.find(' ', start + 1), text.size());
  ParseOptions decoded = kQuick;
  decoded.encoding = "UTF-8";
  const Tree cut = reparse(tree, {{start, end, ""}}, kQuick);
  const Tree restored = reparse(cut, {{start, start, std::string(text.substr(start, end - start))}}, kQuick);
  for (const Tree& edited : {cut, restored}) {
    const Tree fresh = grammar.parse(edited.text(), decoded);
    if (!has_verdict(edited) || !has_verdict(fresh) || fresh.text() != edited.text()) continue;
    require(edited.failure() == fresh.failure() && edited.count() == fresh.count(),
            "a reparse has the verdict of a parse");
    require(fresh.status() != Status::ok || printed(*edited.root()) == printed(*fresh.root()),
            "a reparse has the tree of a parse");
  }
}

// A grammar, then a text for it.
void notation(std::string_view bytes) {
  const std::string_view source = take_part(bytes);
  try {
    const Grammar grammar = Grammar::from_text(source, {.max_size = 1U << 16U});
    const Tree tree = grammar.parse(bytes, kQuick);
    check_reparse(grammar, tree);
    check_against_plain(tree, Grammar::from_text(source, {.plain = true}).parse(bytes, kQuick));
  } catch (const GrammarError& error) {
    require(!error.diagnostics().empty(), "a refusal has a message");
  }
}

void parse(std::string_view bytes) {
  std::string_view same = bytes;
  const Grammar& grammar = take_language(bytes);
  const Tree tree = grammar.parse(bytes, kQuick);
  constexpr std::size_t kLongestPlain = 300;  // a full language takes seconds on a long text
  if (bytes.size() <= kLongestPlain)
    check_against_plain(tree, take_language(same, true).parse(bytes, kQuick));
  for (const Format format : {Format::sexp, Format::trees, Format::dot, Format::html}) printed(tree, format);
  check_reparse(grammar, tree);
  if (tree.failure() != Failure::none) return;
  const std::string_view half = tree.text().substr(0, tree.text().find(' ', tree.text().size() / 2));
  ParseOptions decoded = kQuick;
  decoded.encoding = "UTF-8";
  require(parse_fragment(grammar, half, {true, 1}, decoded).failure != Failure::syntax,
          "a prefix is a fragment");
}

void test_file(std::string_view bytes) {
  const std::string text = decode_text(bytes).text;
  const std::vector<cli::TestCase> tests = cli::read_tests(text);
  std::vector<cli::TreeUpdate> updates;
  for (const cli::TestCase& test : tests) {
    try {
      cli::normalize_trees(test.trees);
    } catch (const std::invalid_argument&) {
      // They are replaced all the same.
    }
    if (test.mistake.empty()) updates.push_back({&test, "(New)\n"});
  }
  try {
    const std::vector<cli::TestCase> updated = cli::read_tests(cli::update_tests(text, updates));
    for (std::size_t i = 0; i < tests.size(); ++i)
      require(updated.at(i).trees == (tests[i].mistake.empty() ? "(New)" : tests[i].trees),
              "an update writes the new trees");
  } catch (const std::invalid_argument&) {
    // The file would be left alone.
  }
}

// A pattern, a replacement and a text.
void pattern(std::string_view bytes) {
  const Grammar& grammar = take_language(bytes);
  std::optional<Pattern> pattern;
  std::optional<Rewriter> rewriter;
  try {
    pattern.emplace(grammar, take_part(bytes));
    rewriter.emplace(*pattern, take_part(bytes));
  } catch (const std::invalid_argument&) {
    if (!pattern) return;
  }
  const Tree tree = grammar.parse(bytes, kQuick);
  for (const Match& match : pattern->search(tree, kQuick).items)
    require(match.start < match.end && match.end <= tree.text().size(), "a match lies in the text");
  const std::vector<Edit> edits = rewriter ? rewriter->rewrite(tree, kQuick).edits : std::vector<Edit>();
  require(edits.empty() || reparse(tree, edits, kQuick).failure() != Failure::syntax, "a rewrite parses");
}

// With a true size and checksum, which a fuzzer would never hit on.
std::string resealed(std::string bytes) {
  constexpr std::size_t kSizeAt = 16;
  constexpr std::size_t kBodyAt = 32;
  if (bytes.size() < kBodyAt) return bytes;
  boost::crc_32_type crc;
  crc.process_bytes(&bytes[kBodyAt], bytes.size() - kBodyAt);
  const std::array<std::uint64_t, 2> numbers{bytes.size() - kBodyAt, crc.checksum()};
  for (std::size_t i = 0; i < kBodyAt - kSizeAt; ++i)
    bytes[kSizeAt + i] = static_cast<char>(numbers[i / 8] >> (i % 8 * 8));
  return bytes;
}

// The tables of a file with a true checksum are trusted, so a resealed one is built from its sources.
void compiled(std::string_view bytes) {
  for (const bool reseal : {false, true}) {
    try {
      const Grammar grammar =
          Grammar::from_compiled(reseal ? resealed(std::string(bytes)) : bytes, {.plain = reseal});
      require(reseal || resealed(std::string(bytes)) == bytes, "resealing gives the true size and checksum");
      printed(grammar.parse("1 + 2", kQuick), Format::sexp);
    } catch (const GrammarError& error) {
      require(!error.diagnostics().empty(), "a refusal has a message");
    }
  }
}

}  // namespace

const std::map<std::string, void (*)(std::string_view), std::less<>>& targets() {
  static const std::map<std::string, void (*)(std::string_view), std::less<>> all{{"notation", notation},
                                                                                  {"parse", parse},
                                                                                  {"test_file", test_file},
                                                                                  {"pattern", pattern},
                                                                                  {"compiled", compiled}};
  return all;
}

}  // namespace coppice::fuzz
