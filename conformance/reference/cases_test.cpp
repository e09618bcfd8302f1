// The reference parser must agree with the expectations in conformance/cases.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "notation/load.hpp"
#include "reference/parser.hpp"
#include "support/catch.hpp"

namespace coppice::reference {
namespace {

// Longer inputs are there for the engine's speed, and would take the reference parser minutes.
constexpr std::size_t kLongestInput = 200;

struct Case {
  std::string name;
  std::string start;
  std::string input;
  std::string count;  // empty where trees are given
  std::multiset<std::string> trees;
};

std::string unescaped(const std::string& text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\') {
      result += text[at];
    } else if (const char letter = text.at(++at); letter == 'x') {
      result += static_cast<char>(std::stoi(text.substr(at + 1, 2), nullptr, 16));
      at += 2;
    } else {
      result += letter == 'n' ? '\n' : letter == 't' ? '\t' : letter;
    }
  }
  return result;
}

// The files of conformance/cases have each tree on one line.
std::vector<Case> read_cases(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::vector<Case> cases;
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with("===")) {
      if (!line.empty()) cases.at(cases.size() - 1).trees.insert(line);
      continue;
    }
    Case& next = cases.emplace_back();
    std::getline(file, next.name);
    bool escaped = false;
    while (std::getline(file, line) && line.starts_with(":")) {
      const std::string value = line.substr(line.find(' ') + 1);
      if (line.starts_with(":error")) next.count = "0";
      if (line.starts_with(":count")) next.count = value;
      if (line.starts_with(":start")) next.start = value;
      escaped = escaped || line == ":escaped";
    }
    while (std::getline(file, line) && line != "---") next.input += line + '\n';
    next.input.erase(next.input.find_last_not_of('\n') + 1);
    if (escaped) next.input = unescaped(next.input);
  }
  return cases;
}

void check_case(const internal::Declarations& declarations, const Case& expected) {
  const Verdict verdict = parse(Grammar(declarations, expected.start), expected.input, 1000);
  if (!expected.count.empty()) {
    CHECK(verdict.count.value_or("unknown") == expected.count);
    return;
  }
  REQUIRE(verdict.trees);
  std::multiset<std::string> trees;
  for (const Tree& tree : *verdict.trees) trees.insert(to_sexp(tree, expected.input, false));
  CHECK(trees == expected.trees);
}

std::string spans_of(const std::string& grammar_text, const std::string& input) {
  const Grammar grammar(internal::load_grammar_text("spans.cop", grammar_text, {}), "");
  return to_sexp(parse(grammar, input, 1).trees.value().at(0), input, true);
}

TEST_CASE("The reference parser gives the trees of every case") {
  std::size_t checked = 0;
  for (const auto& entry : std::filesystem::directory_iterator(COPPICE_SOURCE_DIR "/conformance/cases")) {
    std::filesystem::path path = entry.path();
    if (path.extension() != ".test") continue;
    const std::vector<Case> cases = read_cases(path);
    const internal::Declarations declarations =
        internal::load_grammar_file(path.replace_extension("cop"), {});
    for (const Case& expected : cases) {
      if (expected.input.size() > kLongestInput) continue;
      INFO(path.stem().string() << ": " << expected.name);
      check_case(declarations, expected);
      ++checked;
    }
  }
  CHECK(checked > 100);
}

TEST_CASE("Spans leave out layout, and an empty node sits after the leaf before it, inside its parent") {
  CHECK(spans_of(R"(layout = " "; S = "é" N A N; A = N "b"; N = ();)", " é  b ") ==
        R"((S@1-6 (@1-3 "é") (N@3-3) (A@5-6 (N@5-5) (@5-6 "b")) (N@6-6)))");
}

}  // namespace
}  // namespace coppice::reference
