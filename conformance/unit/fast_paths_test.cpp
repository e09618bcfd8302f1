// What the small grammars and short texts of the differential test cannot show.
#include <fmt/format.h>

#include <optional>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"

namespace coppice {
namespace {

std::string printed(const Tree& tree) {
  std::ostringstream output;
  tree.write(output, Format::json);
  return output.str();
}

// The tree of a valid text, once it is known to be what the plain engine gives.
Tree checked_parse(std::string_view source, std::string_view text) {
  const Grammar grammar = Grammar::from_text(source);
  grammar.prepare();
  Tree tree = grammar.parse(text);
  REQUIRE(tree.status() == Status::ok);
  CHECK(printed(tree) == printed(Grammar::from_text(source, {.plain = true}).parse(text)));
  return tree;
}

TEST_CASE("A label filter on the phrase just read settles a conflict without a fork", "[fast paths]") {
  constexpr std::string_view kGrammar = R"g(
    S = (Call | E "(" ")" "?")*;
    Call = E.name "(" ")" "!" -> named | Target "(" ")" "." -> other;
    Target = E.number;
    E = "a" -> name | "1" -> number;
  )g";
  CHECK(checked_parse(kGrammar, "a()!a()?a()!").statistics().forks == 0);
  CHECK(checked_parse(kGrammar, "1().1()?").statistics().forks == 2);
}

TEST_CASE("Only the text that uses a cycle needs the graph stack", "[fast paths]") {
  const Grammar grammar = Grammar::from_text(R"g(S = ("a" | "[" (Z?)* "]")*; Z = "z";)g");
  CHECK(grammar.parse("aaa").statistics().graph_forks == 0);
  CHECK(grammar.parse("aaa").count() == "1");
  CHECK(grammar.parse("a[z]a").count() == "infinite");
}

TEST_CASE("Column guards end a block without a fork", "[fast paths]") {
  constexpr std::string_view kGrammar = R"g(
    layout = " ";
    Block = (Simple | If) (@aligned (Simple | If))* @outdented;
    Simple = "x\n";
    If = "if\n" @indented Block;
  )g";
  CHECK(
      checked_parse(kGrammar, "if\n  x\nif\n  if\n    x\n  x\n  if\n    x\n    x\nx\n").statistics().forks ==
      0);
}

TEST_CASE("A reduction before the next token does not move a repair", "[fast paths]") {
  const Grammar grammar = Grammar::from_text(R"g(
    layout = " ";
    S = E.call "then" E | E "else" E;
    E = "x" -> name | "f" "(" ")" -> call;
  )g");
  grammar.prepare();
  // The filter itself acts too late for a repair to reach back.
  const Tree tree = grammar.parse("x then f" + std::string(500, ' ') + "(" + std::string(500, ' ') + ")");
  const std::vector<Node> parts = tree.root()->children();
  REQUIRE(parts.size() == 4);
  CHECK((parts[1].is_error() && parts[1].text() == "then"));
}

TEST_CASE("Many guards at one place, regular or not, each get their own verdict", "[fast paths]") {
  std::string source = "token Word = [a-z]+; Word -/- [a-z]; token Twice = 'y' (n:'z')+ $n; S = Item*;";
  source += "Item = &(Twice ';') Word ';' -> twice;";
  std::string text = "yzz;";
  for (char letter = 'a'; letter <= 'l'; ++letter) {
    source += fmt::format("Item = &([a-z]* '{0};') !'yy' Word ';' -> {0};", letter);
    text += fmt::format("y{0};{0};yzz{0};", letter);
  }
  const Tree tree = checked_parse(source, text);
  CHECK(tree.statistics().forks == 0);
  CHECK(tree.root()->children().back().kind() == "Item.l");
}

TEST_CASE("Characters beyond ASCII are alike only where no pattern tells them apart", "[fast paths]") {
  const auto [source, text] = GENERATE(table<std::string_view, std::string_view>({
      {R"(S = Text*; token Text = "'" [^']* "'";)", "'é变😀''aé''变变a😀'"},
      {R"(S = Text*; token Text = "«" [^»]* "»";)", "«aé变»«é😀»«»"},
      {R"(S = (Low | High)*; token Low = [\u{0}-\u{80}]; token High = [\u{81}-\u{10FFFF}];)",
       "é\u0080aé\u0080"},
      {R"(S = (Most | Last)*; token Most = [^\u{10FFFF}]; token Last = [\u{10FFFF}];)", "é\U0010FFFFé"},
      {R"(S = Text*; token Text = quote:any until($quote);)", "éa变é变é😀变😀😀"},
      {R"(S = (A | B)*; token A = any; token B = "x"; A -/- "x"; B != "y"; S = "-" any !<[é] "x";)", "-变x"},
      {R"(layout = "/*" until("*/") | [ \u{3000}]; S = [é变]*;)", "é/*é变*😀*/变\u3000é/*\u3000*/"},
  }));
  INFO(source);
  CHECK(checked_parse(source, text).count() == "1");
}

TEST_CASE("A table with more rows and productions than 16 bits can name", "[fast paths]") {
  constexpr int kRules = 17'000;
  std::string source = "S = Item*; Item = '.'";
  std::string text;
  for (int rule = 0; rule < kRules; ++rule) {
    source += " |";
    for (const char digit : fmt::format("{:05}", rule)) source += fmt::format(" '{}'", digit);
    text += fmt::format("{:05}", rule);
  }
  const Tree tree = Grammar::from_text(source + ";").parse(text + text);
  REQUIRE(tree.status() == Status::ok);
  int wrong = 0;
  int number = 0;
  for (const Node& item : tree.root()->children())
    wrong += item.text() != fmt::format("{:05}", number++ % kRules);
  CHECK(number == 2 * kRules);
  CHECK(wrong == 0);
}

TEST_CASE("Trees outlive later parses and their threads, also when they outgrow the arena", "[fast paths]") {
  const Grammar grammar = Grammar::from_text("S = Item*; Item = [a-z];");
  constexpr std::size_t kTrees = 24;
  const auto text = [](std::size_t number) {
    return std::string(number % 8 == 7 ? 700'000 : 5000 + 9000 * number, static_cast<char>('a' + number));
  };
  std::vector<std::optional<Tree>> trees(kTrees);
  const auto parse_some = [&](std::size_t first) {
    for (std::size_t number = first; number < kTrees; number += 3) {
      const Tree dropped = grammar.parse(text(number / 2));
      trees[number] = grammar.parse(text(number));
    }
  };
  std::thread(parse_some, 0).join();
  std::thread other(parse_some, 1);
  parse_some(2);
  other.join();
  for (std::size_t number = 0; number < kTrees; ++number) {
    const std::string expected = text(number);
    const std::vector<Node> items = trees[number]->root()->children();
    CHECK((trees[number]->text() == expected));

    std::size_t placed = 0;
    while (placed < items.size() && items[placed].start() == placed) ++placed;
    CHECK(placed == expected.size());
  }
}

}  // namespace
}  // namespace coppice
