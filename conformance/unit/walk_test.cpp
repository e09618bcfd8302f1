#include <iterator>
#include <numeric>
#include <string>
#include <vector>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"
#include "support/heap.hpp"

namespace coppice {
namespace {

constexpr std::string_view kNestGrammar = R"g(
  layout = [ \r\n];
  List = "(" (item:(Word | List) | "," )* close:")";
  token Word = [\p{L}]+;
  Word -/- [\p{L}];
)g";

Tree parse_nest(std::string_view text) {
  return Grammar::from_text(kNestGrammar).parse(text);
}

std::string leaves_of(Descendants nodes) {
  std::string text;
  for (const Node& node : nodes) text.append(node.is_leaf() ? node.text() : node.kind()) += ' ';
  return text;
}

static_assert(std::input_iterator<Descendants::Iterator>);

TEST_CASE("A cursor moves within its subtree", "[walk]") {
  const Tree tree = parse_nest("(a (b, c) d)");
  Cursor cursor(tree.root()->children()[1]);
  CHECK_FALSE(cursor.to_parent());
  CHECK_FALSE(cursor.to_next_sibling());
  REQUIRE(cursor.to_last_child());
  CHECK(cursor.node().text() == "c");
  CHECK(cursor.depth() == 1);
  CHECK_FALSE(cursor.to_first_child());
  CHECK_FALSE(cursor.to_next_sibling());
  REQUIRE(cursor.to_previous_sibling());
  CHECK_FALSE(cursor.to_previous_sibling());
  CHECK(cursor.node().text() == "b");
  REQUIRE(cursor.to_parent());
  CHECK(cursor.node().text() == "(b, c)");

  Cursor all(*tree.root(), Leaves::all);
  REQUIRE(all.to_first_child());
  CHECK(all.node().text() == "(");
}

TEST_CASE("Descendants come in text order, and can be skipped", "[walk]") {
  const Tree tree = parse_nest("(a (b, c) d)");
  CHECK(leaves_of(Descendants(*tree.root())) == "List a List b c d ");
  CHECK(leaves_of(Descendants(*tree.root(), Leaves::all)) == "List ( a List ( b , c ) d ) ");
  std::string seen;
  Descendants nodes(*tree.root());
  for (const Node& node : nodes) {
    if (node.is_leaf()) seen += node.text();
    if (node.start() == 3) nodes.skip_children();
  }
  CHECK(seen == "ad");
}

TEST_CASE("Descendants of a forest are few, even with a cycle", "[walk]") {
  const char* const grammar = GENERATE(R"(S = S S | "a";)", R"(S = S S | "a" | ();)");
  const Tree tree = Grammar::from_text(grammar).parse(std::string(20, 'a'));
  std::size_t count = 0;
  for (const Node& node : Descendants(*tree.root())) count += node.kind() == "S" ? 1 : 0;
  CHECK(count >= 21 * 20 * 19 / 6);  // one for each way to divide a stretch in two
  CHECK(count <= tree.statistics().nodes);
}

TEST_CASE("All ways through a tree agree, with references or without", "[walk]") {
  constexpr std::string_view kGrammar = R"g(
    layout = " ";
    List = a:Gap "(" all:(List | word:Word | Gap ",")* ")" Gap;
    Gap = Nothing Nothing -> gap;
    Nothing = () -> nothing;
    token Word = [a-z];
  )g";
  std::string text = "( a , )";
  for (int i = 0; i < 7; ++i) text = " ( " + text + " , b " + text + " ) ";
  const auto describe = [](const Node& node) {
    return std::tuple(std::string(node.field()), std::string(node.kind()), node.start(), node.end());
  };
  std::vector<std::vector<decltype(describe(std::declval<Node>()))>> walks;
  int wrong = 0;
  for (const bool plain : {false, true}) {
    const Tree tree = Grammar::from_text(kGrammar, {.plain = plain}).parse(text);
    Cursor cursor(*tree.root(), Leaves::all);
    walks.emplace_back();
    Descendants nodes(*tree.root(), Leaves::all);
    for (const Node node : nodes) {
      walks.back().push_back(describe(node));
      wrong += cursor.node() != node;
      const std::vector<Node> children = node.children();
      for (std::size_t i = 0; i < children.size(); ++i)
        wrong += children[i].parent() != node || (i > 0 && children[i].previous_sibling() != children[i - 1]);
      const bool skips = cursor.depth() > 0 && walks.back().size() % 13 == 0;
      if (skips) nodes.skip_children();
      if (!skips && cursor.to_first_child()) continue;
      while (!cursor.to_next_sibling() && cursor.to_parent()) {
      }
    }
  }
  CHECK(wrong == 0);
  CHECK(walks[0].size() > 1000);
  CHECK((walks[0] == walks[1]));
}

TEST_CASE("Cursors and siblings allocate nothing, once the tree is indexed", "[walk]") {
  constexpr std::size_t kItems = 200'000;  // too many for steps that list the siblings
  const Tree tree = Grammar::from_text("S = Item*; Item = 'a' -> a;").parse(std::string(kItems, 'a'));
  const Node first = *tree.root()->descendant_at(0)->next_sibling()->previous_sibling();
  std::size_t steps = 0;
  testing::fail_allocation_after(0);
  for (std::optional<Node> node = first; node; node = node->next_sibling()) ++steps;
  Cursor cursor(*first.parent());
  for (bool more = cursor.to_last_child(); more; more = cursor.to_previous_sibling()) ++steps;
  testing::fail_allocation_after(-1);
  CHECK(steps == 2 * kItems);
}

TEST_CASE("A fold takes the values of the children, at any depth", "[walk]") {
  const auto mirror = [](const Node& node, const std::vector<std::string>& parts) {
    return node.is_leaf() ? std::string(node.text())
                          : '[' + std::accumulate(parts.rbegin(), parts.rend(), std::string()) + ']';
  };
  CHECK(fold<std::string>(*parse_nest("(a (b, c) () d)").root(), mirror) == "[d[][cb]a]");

  constexpr std::size_t kDepth = 100'000;
  const Tree deep = parse_nest(std::string(kDepth, '(') + std::string(kDepth, ')'));
  const auto depth = [](const Node&, const std::vector<std::size_t>& below) {
    return below.empty() ? 1 : below.front() + 1;
  };
  CHECK(fold<std::size_t>(*deep.root(), depth) == kDepth);
}

TEST_CASE("Nodes are found by field, by place and as siblings", "[walk]") {
  const Tree tree = parse_nest(" (é,\r\n(b c)\rd)");
  const Node root = *tree.root();
  CHECK(root.children("item").size() == 3);
  CHECK(root.children("close").size() == 1);
  CHECK(root.children("").empty());

  CHECK(root.descendant_at(tree.offset({2, 4}))->text() == "c");
  CHECK(root.descendant_at(tree.offset({2, 3}))->text() == "(b c)");
  CHECK(root.descendant_at(tree.offset({1, 4})) == root);
  CHECK_FALSE(root.descendant_at(0));
  CHECK_FALSE(root.descendant_at(root.end()));
  CHECK(tree.offset({1, 4}) == 4);
  CHECK(tree.offset({1, 99}) == 5);
  CHECK(tree.offset({3, 1}) == 13);
  CHECK(tree.offset({99, 1}) == tree.text().size());

  const Node first = root.children().front();
  CHECK(first.next_sibling()->text() == "(b c)");
  CHECK(first.next_sibling()->previous_sibling() == first);
  CHECK_FALSE(first.previous_sibling());
  CHECK_FALSE(root.next_sibling());
}

}  // namespace
}  // namespace coppice
