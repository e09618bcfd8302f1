// Repairs under exclusions and selections.
#include <string>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"

namespace coppice {
namespace {

// The kinds of the named nodes in a list, and what is missing.
std::string outline(const Tree& tree) {
  std::string words;
  for (const Node node : Descendants(*tree.root())) {
    if (node.kind() == "S") continue;
    words += std::string(node.kind() == "MISSING" ? node.missing() : node.kind()) + " ";
  }
  return words;
}

TEST_CASE("A repair makes no phrase that the selection leaves out", "[recovery]") {
  const Grammar whole = Grammar::from_text(R"(
    layout = " ";
    S = Stmt*;
    Stmt = "go" "x" ";" -> jump | "go" "x" "x" ";" -> call | "{" "x" "}" -> one | "{" "x" "x" "x" "}" -> three;
  )");
  const Grammar selected = whole.select({.without = {"Stmt.jump", "Stmt.one"}});
  CHECK(outline(whole.parse("go ; go x x ;")) == R"(Stmt.jump "x" Stmt.call )");
  CHECK(outline(selected.parse("go ; go x x ;")).find("Stmt.jump") == std::string::npos);
  CHECK(outline(whole.parse("{ x")) == R"(Stmt.one "}" )");
  CHECK(outline(selected.parse("{ x")) == R"(Stmt.three "x" "x" "}" )");

  const Tree written = selected.parse("go x ; go x x ;");
  CHECK(written.diagnostics().at(0).message == "Stmt.jump is left out of the grammar");
  CHECK(outline(written) == "Stmt.jump Stmt.call ");
}

TEST_CASE("A repair makes no phrase that an exclusion forbids", "[recovery]") {
  const std::string source = R"(
    layout = " ";
    S = (Pair ";")*;
    Pair = (A | B) (A | B);
    token A = "a";
    token B = "b";
  )";
  const auto repaired = [&](const std::string& exclusions) {
    return outline(Grammar::from_text(source + exclusions).parse("a b ; a ; b a ;"));
  };
  const auto around = [](const std::string& pair) { return "Pair A B Pair " + pair + " Pair B A "; };
  CHECK(repaired("") == around("A A"));
  CHECK(repaired("Pair != A A;") == around("A B"));
  CHECK(repaired("Pair != _Same; _Same = A A | B B; _Same != A A;") == around("A A"));

  const Tree written = Grammar::from_text(source + "Pair != A A;").parse("a b ; a a ; b a ;");
  CHECK(written.diagnostics().size() == 1);
  CHECK(outline(written) == around("A A"));

  const Tree after_mistake = Grammar::from_text(source + "Pair != A A;").parse("a b a a ; b a ;");
  CHECK(outline(after_mistake) == R"(Pair A B ";" Pair A A Pair B A )");
}

}  // namespace
}  // namespace coppice
