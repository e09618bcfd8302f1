// From declarations to a model, and all that is refused or warned of on the way.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "grammar/model.hpp"
#include "support/catch.hpp"
#include "support/grammar_messages.hpp"

namespace coppice::internal {
namespace {

const std::filesystem::path kCasesFolder = COPPICE_SOURCE_DIR "/conformance/cases";

const Rule& rule_named(const Model& model, const std::string& name) {
  return model.rules.at(
      static_cast<std::size_t>(std::ranges::find(model.rules, name, &Rule::name) - model.rules.begin()));
}

// The literals of a pattern, with `+` on those that carry their restrictions.
std::string literals_in(const Model& model, const Pattern& pattern) {
  if (pattern.kind == Pattern::Kind::literal) return pattern.text + " ";
  if (pattern.kind == Pattern::Kind::name) {
    return model.rules[pattern.rule].kind == Rule::Kind::literal ? "+" + pattern.text + " " : "";
  }
  std::string text;
  for (const Pattern& child : pattern.children) text += literals_in(model, child);
  return text;
}

std::string messages_of_file(const std::filesystem::path& path) {
  return messages_from([&] { return build_model(load_grammar_file(path, {}), ""); });
}

// One copy of `line` for each number below `count`, which replaces `#`; the next number replaces `%`.
std::string numbered(const std::string& line, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    for (const char c : line)
      text += c == '#' || c == '%' ? std::to_string(c == '#' ? i : i + 1) : std::string(1, c);
  }
  return text;
}

TEST_CASE("each refused case gets the message that it describes", "[checks]") {
  const std::map<std::string, std::string> expected{
      {"empty_leaf.cop",
       ":1:9: error: the token `Digits` can match empty text, which a leaf may not; write `[0-9]+` in its "
       "rule, and `Digits?`"},
      {"missing_semicolon.cop", ":1:10: error: expected `;`"},
      {"paradox.cop", ":3:6: error: the exclusion of `A` depends on `A` over the same text, through `B`"},
      {"priority_cycle.cop", ":3:19: error: the priorities of `E` form a cycle: add > mul > add"},
      {"undefined_name.cop", ":1:5: error: `Exrp` is not defined; did you mean `Expr`?"},
  };
  for (const auto& [name, message] : expected) {
    CHECK_THAT(messages_of_file(kCasesFolder / "refused" / name), ContainsSubstring(name + message));
  }
  for (const auto& file : std::filesystem::directory_iterator(kCasesFolder / "refused")) {
    CHECK_THAT(messages_of_file(file.path()), ContainsSubstring(": error: "));
  }
}

TEST_CASE("the grammars in the manual load without a message", "[checks]") {
  std::ifstream manual(COPPICE_SOURCE_DIR "/docs/notation.md");
  int examples = 0;
  for (std::string line; std::getline(manual, line);) {
    if (line != "```cop") continue;
    std::string grammar;
    while (std::getline(manual, line) && line != "```") grammar += line + "\n";
    INFO(grammar);
    // Those that import a language are tested in docs/examples.
    if (grammar.find("\nimport ") == std::string::npos) CHECK(messages_of(grammar) == kNoFault);
    ++examples;
  }
  CHECK(examples > 5);
}

TEST_CASE("a mistake of meaning gets its place, cause and cure", "[checks]") {
  const std::vector<Mistake> mistakes{
      {"S = ‸stmt; Stmt = 'a';", "did you mean `Stmt`?"},
      {"S = ‸B; A = 'a';", "`B` is not defined\n"},
      {"S = 'a'\n‸prefer S;", "a `;` is missing"},
      {"S = 'a' -> call | S.‸cal;", "`S` has no label `cal`; did you mean `call`?"},
      {"S = 'a' -> one | 'b' -> two | S\\one\\‸other;", "it has `one`, `two`"},
      {"S = 'a'; prefer S.‸a;", "put `-> a`"},
      {"S = 'a' -> add; priority S: left(add ‸ad);", "did you mean `add`?"},
      {"S = 'a' -> a; S.‸b -/- 'x';", "no label `b`"},
      {"S = 'a' -> a; S -/- S.‸b;", "no label `b`"},
      {"S = 'a'; ‸T != 'a';", "not defined"},
      {"S = 'a'; S 'a' -/- ‸T;", "not defined"},
      {"S = '+'; keywords -/- ‸T;", "not defined"},
      {"start ‸T; S = 'a';", "not defined"},
      {"start ‸W; set W = [a];", "is a set"},
      {"‸token T = 'a';", "no syntax rule"},
      {"‸", "no syntax rule"},
      {"S = 'a'; token ‸S = 'b';", "already a syntax rule (g:1)"},
      {"S = T; token T = 'a'; set ‸T = [a];", "already a token"},
      {"S = T; token T = 'a' ‸S;", "`S` is a syntax rule"},
      {"S = T; token T = 'a'; T != ‸S;", "`S` is a syntax rule"},
      {"S = !‸A 'b'; A = 'a';", "a guard tests the text"},
      {"S = 'a'; S -/- (‸S);", "a bare name"},
      {"S = 'a'; layout = ‸S;", "`S` is a syntax rule"},
      {"S = 'a' ‸L; layout L = ' ';", "`using L (...)`"},
      {"S = T; token T = 'a' ‸layout;", "declare it"},
      {"S = using ‸Lose ('a'); layout Loose = ' ';", "did you mean `Loose`?"},
      {"S = using ‸S ('a');", "not a layout"},
      {"S = ‸T.a; token T = 'a';", "only a syntax rule has labels"},
      {"S = ‸W.a; set W = [a];", "only a syntax rule has labels"},
      {"S = T; token T = 'a'; priority ‸T: a;", "only a syntax rule has priorities"},
      {"S = ‸'a'{2};", "only in a token pattern"},
      {"S = ‸until('a');", "only in a token pattern"},
      {"S = ‸keywords;", "only in a token pattern"},
      {"S = n:'a' ‸$n;", "only in a token pattern"},
      {"S = T; token T = 'a' ‸@aligned;", "only in a syntax rule"},
      {"S = 'a' !‸@aligned;", "only in a syntax rule"},
      {"S = T; token T = ‸using none ('a');", "only in a syntax rule"},
      {"S = T; token T = tag:'a' ‸$tga;", "did you mean `tag`?"},
      {"S = T; token T = n:'a' | 'b' ‸$n;", "captures no `n`"},
      {"S = !<‸T; token T = 'a';", "only a set"},
      {"S = W; set W = [a] | ‸'ab';", "single characters"},
      {"S = W; set W = [a] - ‸S;", "only a set"},
      {"S = A; set A = B; set B = [b] | ‸A;", "`B` is defined by itself, through `A`"},
      {"S = W; set W = [a]; ‸W != 'a';", "subtract"},
      {"S = W; set W = [a]; ‸W -/- 'a';", "declare a `token`"},
      {"S = 'a' -> a; S -/- ‸S\\a;", "takes no `\\label`"},
      {"S = 'a'; layout = ' '; layout -/- ‸S;", "`(S)`"},
      {"S = 'a' -> a; prefer S.a; avoid ‸S.a;", "both preferred and avoided"},
      {"S = 'a' -> a; priority S: a > ‸a;", "cycle: a > a"},
      {"S = 'a' -> a | 'b' -> b | 'c' -> c; priority S: a > b > c; priority S: c > ‸a;", "a > b > c > a"},
      {"S = ‸T T; token T = 'a'?;", "write `'a'` in its rule, and `T?`"},
      {"S = ‸T; token T = U U; token U = 'a'*;", "at least one character"},
      {"S = 'a' ‸T; token T = !any;", "belongs in a syntax rule"},
      {"S = 'a'; S != ‸T; token T = 'a'*;", "empty text"},
      {"S = !‸T 'a'; token T = '(' T? ')';", "`T` is recursive"},
      {"S = U; token U = until(‸V); token V = T; token T = '(' T? ')';", "`V` uses `T`, which is recursive"},
      {"S = 'a'; 'a' -/- (‸T); token T = '(' T? ')';", "recursive"},
      {"S = T; token T = 'a'; T != !‸T 'a';", "at the same position"},
      {"S = T; token T = U 'a'; token U = 'b'?; U -/- (‸T);", "at the same position, through `T`"},
      {"S = 'a'; S != ‸S;", "the exclusion of `S` depends on `S`"},
      {"S = 'a'; S != 'b'? ‸B*; B = N C N; C = {S ','}+; N = ();", "through `B` and `C`"},
      {"S = A; token A = 'a'; token B = 'a'; A != B; B != ‸A;", "the exclusion of `B`"},
      {"S = 'a'; S != {N ‸S}+; N = ();", "the exclusion of `S`"},
  };
  for (const Mistake& mistake : mistakes) CHECK(misreport(mistake) == kNoFault);
}

TEST_CASE("what only looks like a mistake is allowed", "[checks]") {
  for (const char* grammar : {
           "S = 'a'+; S != S 'a' | S S | {'a' S}+;",
           "S = T; token T = 'a'+; T != T{2};",
           "S = T; token T = [a-z]+; T -/- (T) | T;",
           "S = T; token T = 'a' U; token U = 'b'*;",
           "S = !T 'a'; token T = 'b'?;",
           "S = T; token T = 'a'*; T != ();",
           "S = T; token T = ($n | 'a')+ n:'b' layout; layout = ' '*;",
           "S = &(q:['] until($q)) !'a'{2} !keywords any;",
           "S = using layout ('a') using none ('b');",
           "start T; token T = 'a';",
       }) {
    INFO(grammar);
    CHECK(messages_of(grammar) == kNoFault);
  }
}

TEST_CASE("mistakes that do not hang together are reported at once, in order", "[checks]") {
  CHECK(messages_of("prefer X.a;\nS = Y Z;") ==
        "g:1:8: error: `X` is not defined\ng:2:5: error: `Y` is not defined\ng:2:7: error: `Z` is not "
        "defined\n");
}

TEST_CASE("unused and unproductive rules get warnings", "[checks]") {
  const std::vector<Mistake> mistakes{
      {"S = 'a'; ‸T = 'b' T?;", "`T` is unused"},
      {"S = 'a'; token ‸T = 'b'; T -/- 'c';", "`T` is unused"},
      {"S = 'a'; layout ‸L = ' ';", "`L` is unused"},
      {"S = 'a'; set ‸W = [a];", "`W` is unused"},
      {"S = 'a'i; ‸'a' -/- 'b';", "no syntax rule has the literal `'a'`"},
      {"S = A?; ‸A = A 'a';", "ends the recursion"},
      {"S = T?; token ‸T = W; set W = [a] - [a];", "`W` is empty"},
  };
  for (const Mistake& mistake : mistakes) CHECK(misreport(mistake, "warning") == kNoFault);
  CHECK_THAT(messages_of("S = A; A = 'a' S;"), ContainsSubstring("`S` can derive nothing: it needs `A`"));
  CHECK(messages_of("S = using L (!G 'a'); S != X; S -/- (R); layout = C; layout L = D; X = 'x';"
                    "token G = 'g'; token R = 'r'; token C = 'c'; token D = 'd';") == kNoFault);

  const ImportSearch library{
      {}, [](std::string_view) { return std::optional<std::string_view>("A = 'a'; B = 'b';"); }};
  CHECK(messages_of("import lib; S = A;", library) == kNoFault);
  CHECK_THAT(messages_of("import lib;", library), ContainsSubstring("add `start Name;`"));
}

TEST_CASE("the caller may choose the start rule", "[checks]") {
  const std::string grammar = "token Word = 'w'; First = Second; Second = Word Space; set Space = [ ];";
  const auto start_of = [](const Model& model) { return model.rules.at(model.start).name; };
  CHECK(start_of(model_of(grammar)) == "First");
  CHECK(start_of(model_of(grammar + "start Second;")) == "Second");
  CHECK(start_of(model_of(grammar + "start Second;", {}, "Word")) == "Word");
  CHECK(messages_of(grammar, {}, "Second") == kNoFault);
  CHECK(messages_of(grammar, {}, "Secnod") ==
        "g: error: the grammar has no rule `Secnod` to start from; did you mean `Second`?\n");
  CHECK_THAT(messages_of(grammar, {}, "Space"), ContainsSubstring("is a set"));
}

TEST_CASE("literals carry their restrictions only on the side of syntax", "[checks]") {
  const Model model = model_of(R"(S = "a" !"b" T; S != "c"; S -/- "d";
                                  token T = "e" !"f"; T != "g"; T "a" -/- "h";)");
  const Rule& syntax = rule_named(model, "S");
  const Rule& token = rule_named(model, "T");
  CHECK(literals_in(model, syntax.alternatives.at(0).pattern) == "+a +b ");
  CHECK(literals_in(model, syntax.exclusions.at(0)) == "+c ");
  CHECK(literals_in(model, syntax.restrictions.at(0).successor) == "+d ");
  CHECK(literals_in(model, token.alternatives.at(0).pattern) == "e f ");
  CHECK(literals_in(model, token.exclusions.at(0)) == "g ");
  CHECK(literals_in(model, token.restrictions.at(0).successor) == "h ");
  CHECK(literals_in(model, rule_named(model, "a").restrictions.at(0).successor) == "h ");
}

TEST_CASE("keywords are the words in alternatives of syntax rules", "[checks]") {
  const Model model =
      model_of(R"(S = "if" "if" "if"i !"not" "été" "_" "a-1" "1a" "a-" "+" T; S != "no"; S -/- "nor";
                                  token T = "never"; T != keywords; keywords -/- [a-z];)");
  CHECK(literals_in(model, rule_named(model, "T").exclusions.at(0)) == "if if not été _ a-1 ");
  CHECK(rule_named(model, "not").restrictions.size() == 1);
  CHECK(rule_named(model, "+").restrictions.empty());
}

TEST_CASE("only the bare name of a rule tests the tree", "[checks]") {
  const Model model = model_of(
      "S = T -> a; token T = 't'; set W = [w]; layout = ' '; S.a -/- T | S.a | (T) | W | layout | T T;");
  REQUIRE(model.tree_restrictions.size() == 2);
  CHECK(model.tree_restrictions[0].first.label == 0);
  CHECK(model.tree_restrictions[0].second.label == kNone);
  CHECK(model.tree_restrictions[1].second.label == 0);
  CHECK(rule_named(model, "S").restrictions.size() == 4);
}

TEST_CASE("sets apply left to right, in any order of declaration", "[checks]") {
  const Model model = model_of("S = A; set A = B - [b-c] | 'c' | 'k'i; set B = [a-d]; set A = [z];");
  CHECK(rule_named(model, "S").alternatives.at(0).pattern.chars ==
        CharSet({{'a', 'a'}, {'c', 'd'}, {'k', 'k'}, {'K', 'K'}, {0x212A, 0x212A}, {'z', 'z'}}));
}

TEST_CASE("priorities are transitive over all declarations, and associativity is not", "[checks]") {
  using Labels = decltype(Label::forbidden_in_first);
  const Model model = model_of(
      "E = 'a' -> a | 'b' -> b | 'c' -> c | 'd' -> d; E = 'e' -> e | 'f' -> a;"
      "priority E: right(c) > nonassoc(d); priority E: left(a e) > (b); priority E: b > c;"
      "prefer E.a; avoid E.b;");
  const std::vector<Label>& labels = rule_named(model, "E").labels;
  REQUIRE(labels.size() == 5);
  CHECK(labels[0].forbidden_in_first == Labels{1, 2, 3});
  CHECK(labels[0].forbidden_in_last == Labels{0, 1, 2, 3, 4});
  CHECK(labels[1].forbidden_in_last == Labels{2, 3});
  CHECK(labels[2].forbidden_in_first == Labels{2, 3});
  CHECK(labels[2].forbidden_in_last == Labels{3});
  CHECK((labels[3].forbidden_in_first == Labels{3} && labels[3].forbidden_in_last == Labels{3}));
  CHECK((labels[0].rank == 1 && labels[1].rank == -1 && labels[2].rank == 0));
}

TEST_CASE("an exclusion is ordered after those that it depends on", "[checks]") {
  const Model model = model_of("A = 'x'; B = 'x'; C = 'x'; Via = C | Via; A != B; B != Via; C != 'x';");
  CHECK(rule_named(model, "A").exclusion_order > rule_named(model, "B").exclusion_order);
  CHECK(rule_named(model, "B").exclusion_order > rule_named(model, "C").exclusion_order);
}

TEST_CASE("long chains of rules and sets take no stack", "[checks]") {
  CHECK(messages_of(numbered("R# = R%;", 20000) + "R20000 = W0;" + numbered("set W# = W%;", 20000) +
                    "set W20000 = [a];") == kNoFault);
  const std::string cycle = messages_of(numbered("R# = R%;", 20000) + "R20000 = 'x'; R20000 != R0;");
  CHECK_THAT(cycle, ContainsSubstring("`R11` and ... and `R19988`"));
}

TEST_CASE("a grammar that would grow huge is refused", "[checks]") {
  CHECK_THAT(messages_of("S = " + numbered("'k#' ", 3000) + "; keywords -/- keywords;"),
             ContainsSubstring("too large"));
  CHECK(messages_of("S = Id " + numbered("| 'k#'i ", 500) +
                    R"(; token Id = [\p{L}]+; Id != keywords; Id keywords -/- [\p{L}];)") == kNoFault);
}

}  // namespace
}  // namespace coppice::internal
