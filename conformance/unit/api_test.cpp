#include <algorithm>
#include <atomic>
#include <set>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"

namespace coppice {
namespace {

constexpr std::string_view kCallGrammar = R"g(
  layout = [ \n] | Note;
  Call = callee:Id "(" args:{Arg ","}* close:")";
  Arg = Id | Call;
  token Id = [\p{L}]+;
  Id -/- [\p{L}];
  token Note = "#" [^\n]*;
)g";

constexpr std::string_view kSumGrammar = R"(E = left:E "+" right:E -> add | "b";)";

std::string texts_of(const std::vector<Node>& nodes) {
  std::string text;
  for (const Node& node : nodes) text.append(node.text()) += '|';
  return text;
}

std::vector<Node> nodes_under(const Node& node) {
  std::vector<Node> nodes = node.all_children();
  for (const std::vector<Node>& run : node.alternatives()) nodes.insert(nodes.end(), run.begin(), run.end());
  return nodes;
}

// Takes every way through the forest, down to a depth.
std::size_t count_wrong_parents(const Node& node, int depth) {
  if (depth == 0) return 0;
  std::size_t wrong = 0;
  for (const Node& child : nodes_under(node)) {
    wrong += (child.parent() == node ? 0 : 1) + count_wrong_parents(child, depth - 1);
  }
  return wrong;
}

TEST_CASE("A node tells its kind, field, place and text", "[api]") {
  const bool plain = GENERATE(false, true);
  const Tree tree = Grammar::from_text(kCallGrammar, {.plain = plain}).parse(" f(é, # why\n  g()) ");
  REQUIRE(tree.status() == Status::ok);
  const Node root = *tree.root();
  CHECK(root.kind() == "Call");
  CHECK(root.field().empty());
  CHECK(!root.parent());
  CHECK(root.start() == 1);
  CHECK(root.end_position() == Position{2, 7});
  CHECK(texts_of(root.children()) == "f|é|g()|");
  CHECK(texts_of(root.all_children()) == "f|(|é|,|g()|)|");

  const Node argument = *root.child("args");
  CHECK((argument.is_leaf() && argument.is_named() && !argument.is_ambiguity()));
  CHECK(argument.end() == 5);
  CHECK(argument.end_position() == Position{1, 5});
  CHECK(!root.child("close")->is_named());
  CHECK(!root.child("absent"));
  CHECK(root.children()[2].child("callee")->parent()->field() == "args");

  const std::vector<Comment> comments = tree.comments();
  REQUIRE(comments.size() == 1);
  CHECK(comments[0].kind == "Note");
  CHECK(comments[0].text == "# why");
}

TEST_CASE("An ambiguity has alternatives, which share their subtrees", "[api]") {
  const Tree tree = Grammar::from_text(kSumGrammar).parse("b+b+b");
  CHECK(tree.status() == Status::ambiguous);
  CHECK(tree.count() == "2");
  CHECK(!tree.has_errors());
  CHECK(tree.diagnostics().size() == 1);
  const Node root = *tree.root();
  REQUIRE(root.is_ambiguity());
  CHECK(root.children().empty());
  std::set<std::string> readings;
  std::set<std::size_t> first_terms;
  for (const std::vector<Node>& run : root.alternatives()) {
    REQUIRE(run.size() == 1);
    readings.insert(texts_of(run[0].children()));
    const Node left = *run[0].child("left");
    first_terms.insert(left.child("left").value_or(left).id());
  }
  CHECK(readings == std::set<std::string>{"b|b+b|", "b+b|b|"});
  CHECK(first_terms.size() == 1);
}

TEST_CASE("A node's parent is the one from which it was reached", "[api]") {
  const auto [grammar, text] = GENERATE(table<std::string_view, std::string_view>({
      {kCallGrammar, "f(a, g(b, h()))"},
      {kSumGrammar, "b+b+b+b+b"},
      {R"(S = x:S y:S | "a" | ();)", "aa"},
      {R"(S = x:A y:A "b" z:A; A = e:E E; E = ();)", "b"},
      {R"(_S = f:A | g:B; A = i:_X -> one | j:_X -> two; B = "a" C; _X = C "a" | k:"a" C; C = ();)", "a"},
  }));
  const bool plain = GENERATE(false, true);
  INFO(grammar);
  const Tree tree = Grammar::from_text(grammar, {.plain = plain}).parse(text);
  REQUIRE(!nodes_under(tree.root().value()).empty());
  CHECK(count_wrong_parents(*tree.root(), 7) == 0);
}

TEST_CASE("An empty node sits after the leaf before it, within its parent", "[api]") {
  const bool plain = GENERATE(false, true);
  const Tree tree =
      Grammar::from_text(R"(layout = " "; S = "a" E B; B = E "b"; E = ();)", {.plain = plain}).parse("a  b");
  const std::vector<Node> children = tree.root()->children();
  CHECK((children[0].start() == 1 && children[0].end() == 1));
  CHECK(children[1].children()[0].start() == 3);
}

TEST_CASE("A failure has its cause and a diagnostic", "[api]") {
  const Grammar grammar = Grammar::from_text(kSumGrammar);
  std::string sum = "b";
  while (sum.size() < 300) sum += "+b";
  const std::atomic<bool> cancelled = true;
  const std::vector<std::pair<Tree, Failure>> results = {
      {grammar.parse("b+"), Failure::syntax},
      {grammar.parse("b\xFF", {.encoding = "UTF-8"}), Failure::encoding},
      {grammar.parse_file(COPPICE_SOURCE_DIR "/absent"), Failure::unreadable},
      {grammar.parse_file(COPPICE_SOURCE_DIR), Failure::unreadable},
      {grammar.parse(sum, {.limits = {.input = 10}}), Failure::input_limit},
      {grammar.parse(sum, {.limits = {.memory = 10'000}}), Failure::memory_limit},
      {grammar.parse(sum, {.limits = {.work = 10}}), Failure::work_limit},
      {grammar.parse(sum, {.cancel = &cancelled}), Failure::cancelled},
  };
  for (const auto& [tree, failure] : results) {
    CHECK(tree.failure() == failure);
    CHECK((tree.status() == Status::error && tree.has_errors()));
    CHECK(tree.root().has_value() == (failure == Failure::syntax));
    CHECK(tree.diagnostics().size() == 1);
    CHECK(tree.count() == "0");
    CHECK(tree.comments().empty());
  }
  CHECK(grammar.parse("b").status() == Status::ok);
  CHECK_THROWS_AS(grammar.parse("b", {.encoding = "klingon"}), std::invalid_argument);
}

TEST_CASE("Grammars load by name, extension, file and text", "[api]") {
  CHECK(Grammar::bundled_name_for("a.b/C.Json") == "json");
  CHECK(!Grammar::bundled_name_for("a.json/json"));
  const Grammar bundled = Grammar::bundled("json");
  CHECK(bundled.extensions() == std::vector<std::string>{"json"});
  CHECK(bundled.kinds() == Grammar::from_file(COPPICE_SOURCE_DIR "/grammars/json/json.cop").kinds());
  CHECK(Grammar::from_text(R"(import json; S = "=" Value;)").parse("= [1]").status() == Status::ok);
  CHECK_THROWS_AS(Grammar::bundled("jason"), GrammarError);
  CHECK_THROWS_AS(Grammar::from_text("S = T;"), GrammarError);
}

TEST_CASE("A tree outlives its grammar and its input", "[api]") {
  std::string input = "[true]";
  const Tree tree = Grammar::bundled("json").parse(input);
  input.assign(100, 'x');
  std::ostringstream out;
  tree.write(out, Format::trees, {.line_prefix = "> "});
  CHECK(out.str() == "> (Array (True \"true\"))\n");
  CHECK(tree.statistics().bytes == 6);
}

TEST_CASE("Threads share a grammar and a tree", "[api]") {
  const Grammar grammar = Grammar::from_text(kSumGrammar, {.plain = true});
  const Tree shared = grammar.parse("b+b+b+b+b");
  std::atomic<int> right = 0;
  std::vector<std::thread> threads(4);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      if (grammar.parse("b+b+b+b").count() == "5" && count_wrong_parents(*shared.root(), 9) == 0 &&
          shared.diagnostics().size() == 1)
        ++right;
    });
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(right == 4);
}

}  // namespace
}  // namespace coppice
