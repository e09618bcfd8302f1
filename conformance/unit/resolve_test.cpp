#include <algorithm>
#include <atomic>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"

namespace coppice {
namespace {

using State = Resolver::State;
using Alternatives = std::vector<std::vector<Node>>;

constexpr std::string_view kSums = R"(E = left:E "+" right:E -> add | "b";)";

std::vector<std::string> derivations_of(const Tree& tree) {
  std::stringstream out;
  tree.write(out, Format::trees, {.all = true, .limit = 10'000});
  std::vector<std::string> lines;
  for (std::string line; std::getline(out, line);) lines.push_back(line);
  std::sort(lines.begin(), lines.end());
  return lines;
}

std::string sum_of(std::size_t terms) {
  std::string text = "b";
  while (--terms > 0) text += "+b";
  return text;
}

Resolver vetoing(std::string_view kind) {
  return {.enter = [kind](const Node& node, State&) { return node.kind() != kind; }};
}

TEST_CASE("A veto leaves just the derivations without such a node", "[resolve]") {
  const auto [grammar, text] = GENERATE(table<const char*, const char*>({
      {R"(S = l:S r:S -> two | S S S -> out | "a";)", "aaaaaa"},
      {R"(S = x:_A y:_A; _A = (S.out | W)*; S = "aa" -> out; token W = "a"+;)", "aaaa"},
      {R"(S = A A "a" A; A = B | () -> none | "a" -> out; B = f:"a"?;)", "aa"},
      {R"(_S = W | W W | S; S = "aa" -> out; token W = "a"+;)", "aa"},
  }));
  const Tree tree = Grammar::from_text(grammar, {.plain = GENERATE(false, true)}).parse(text);
  std::vector<std::string> expected = derivations_of(tree);
  CHECK(derivations_of(resolve(tree, {})) == expected);

  const std::size_t dropped =
      std::erase_if(expected, [](const std::string& line) { return line.find(".out") != std::string::npos; });
  REQUIRE(dropped > 0);
  const Tree left = resolve(
      tree, {.leave = [](const Node& node, State&, State) { return !node.kind().ends_with(".out"); }});
  CHECK(derivations_of(left) == expected);
  CHECK(left.count() == std::to_string(expected.size()));
  CHECK(left.diagnostics().size() == 1);
}

TEST_CASE("Choices leave one tree, in time bounded by the forest", "[resolve]") {
  const Tree tree = Grammar::from_text(kSums).parse(sum_of(40));
  const auto to_the_left = [](const Node&, const Alternatives& left, State) {
    const auto found = std::find_if(left.begin(), left.end(), [](const std::vector<Node>& run) {
      return run.front().child("right")->text() == "b";
    });
    return static_cast<std::size_t>(found - left.begin());
  };
  const Tree chosen = resolve(tree, {.choose = to_the_left});
  CHECK(chosen.status() == Status::ok);
  CHECK(chosen.diagnostics().empty());
  const Tree expected = Grammar::from_text(std::string(kSums) + "priority E: left(add);").parse(sum_of(40));
  CHECK(derivations_of(chosen) == derivations_of(expected));
  for (const Node& node : Descendants(*chosen.root())) {
    for (const Node& child : node.children()) CHECK(child.parent() == node);
  }
  CHECK(resolve(tree, {}).count() == tree.count());
}

TEST_CASE("A dropped alternative leaves no trace in the state, and a kept one does", "[resolve]") {
  const Tree tree = Grammar::from_text(R"g(
    S = _Item*;
    _Item = Up | Down Bad | Scope | Use;
    Up = "u!"; Down = "u"; Bad = "!";
    Scope = "(" _Item* ")";
    Use = "?" -> odd | "?" -> even;
  )g")
                        .parse("?u!?(u!?)?");
  const Tree left = resolve(tree, {.enter =
                                       [](const Node& node, State& ups) {
                                         if (node.kind() == "Up") ups += 1;
                                         if (node.kind() == "Down") ups += 3;
                                         return node.kind() != "Bad" &&
                                                node.kind() != (ups % 2 == 0 ? "Use.odd" : "Use.even");
                                       },
                                   .leave =
                                       [](const Node& node, State& ups, State before) {
                                         if (node.kind() == "Scope") ups = before;
                                         return true;
                                       }});
  std::ostringstream out;
  left.write(out, Format::trees);
  CHECK(out.str() == "(S (Use.even) (Up) (Use.odd) (Scope (Up) (Use.even)) (Use.odd))\n");
}

TEST_CASE("A veto that leaves nothing is an error at its place", "[resolve]") {
  const Tree tree = Grammar::from_text(R"(E = E "+" E | "b" | "c" -> c;)").parse("b+b+c", {.path = "in"});
  const Tree left = resolve(tree, vetoing("E.c"));
  CHECK(left.failure() == Failure::vetoed);
  CHECK_FALSE(left.root());
  REQUIRE(left.diagnostics().size() == 1);
  CHECK(to_string(left.diagnostics()[0]).starts_with("in:1:5: error: `c` cannot be `E.c` here"));
  CHECK(tree.count() == "2");
}

TEST_CASE("Resolving ends a cycle, and keeps each derivation that does not go round it", "[resolve]") {
  const Tree tree =
      Grammar::from_text(R"(S = A -> a | B -> b; A = B -> b | "x"; B = A -> a | "x" -> x;)").parse("x");
  REQUIRE(tree.count() == "infinite");
  const Tree left = resolve(tree, {});
  REQUIRE(left.count() != "infinite");
  std::ostringstream out;
  left.write(out, Format::trees);
  for (const char* line : {"(S.a (A))", "(S.a (A.b (B.x)))", "(S.b (B.x))", "(S.b (B.a (A)))"})
    CHECK(out.str().find(line) != std::string::npos);
}

TEST_CASE("Resolving takes any depth, and ends at a limit", "[resolve]") {
  constexpr std::size_t kDepth = 50'000;
  const Tree deep = Grammar::from_text(R"g(E = "(" E ")" -> a | "(" E ")" -> b | "x";)g")
                        .parse(std::string(kDepth, '(') + "x" + std::string(kDepth, ')'));
  CHECK(resolve(deep, vetoing("E.a")).count() == "1");

  const Tree tree = Grammar::from_text(kSums).parse(sum_of(30));
  State fresh = 0;
  const Resolver never_the_same{.enter = [&](const Node&, State& state) { return (state = ++fresh) != 0; }};
  CHECK(resolve(tree, never_the_same, {.limits = {.work = 1000}}).failure() == Failure::work_limit);
  CHECK(resolve(tree, {}, {.limits = {.memory = 1000}}).failure() == Failure::memory_limit);
  const std::atomic<bool> cancel = true;
  CHECK(resolve(tree, {}, {.cancel = &cancel}).failure() == Failure::cancelled);
  CHECK_THROWS_AS(
      resolve(tree, {.choose = [](const Node&, const Alternatives& left, State) { return left.size(); }}),
      std::out_of_range);
}

}  // namespace
}  // namespace coppice
