// Reading grammar files and following their imports.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "notation/load.hpp"
#include "support/catch.hpp"
#include "support/grammar_messages.hpp"

namespace coppice::internal {
namespace {

namespace fs = std::filesystem;

Declarations declarations_of(const std::string& grammar, const ImportSearch& search = {}) {
  return load_grammar_text("g", grammar, search);
}

Pattern pattern_of(const std::string& text) {
  return declarations_of("S = " + text + ";").rules.at(0).alternatives.at(0).pattern;
}

// In prefix form, with every level in brackets.
std::string outline(const Pattern& pattern) {
  static const std::vector<std::string> kinds{
      "lit", "set",    "",      "keywords", "seq", "or",    "group",   "repeat",   "list",     "not",
      "and", "behind", "until", "named",    "ref", "using", "aligned", "indented", "outdented"};
  std::string text = kinds.at(static_cast<std::size_t>(pattern.kind));
  if (!pattern.text.empty())
    text += (text.empty() ? "" : ":") + pattern.text + (pattern.ignore_case ? "/i" : "");
  for (const Name& label : pattern.labels) text += (pattern.except ? "\\" : ".") + label.text;
  if (pattern.max != 0)
    text += std::to_string(pattern.min) + "-" + (pattern.max == kNone ? "" : std::to_string(pattern.max));
  for (const Pattern& child : pattern.children)
    text += (&child == pattern.children.data() ? "(" : " ") + outline(child);
  return pattern.children.empty() ? text : text + ")";
}

std::string rule_names(const Declarations& declarations) {
  std::string names;
  for (const RuleDecl& rule : declarations.rules) names += rule.name.text + " ";
  return names;
}

ImportSearch bundle_of(const std::map<std::string, std::string>& files) {
  return {{}, [&files](std::string_view path) -> std::optional<std::string_view> {
            const auto found = files.find(std::string(path));
            if (found == files.end()) return std::nullopt;
            return found->second;
          }};
}

struct GrammarFolder {
  fs::path root = fs::temp_directory_path() / ("coppice-imports-" + std::to_string(std::random_device()()));

  ~GrammarFolder() { fs::remove_all(root); }
  void write(const std::string& name, const std::string& bytes) const {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name, std::ios::binary) << bytes;
  }
};

TEST_CASE("patterns are read with the right binding", "[notation]") {
  const std::map<std::string, std::string> outlines{
      {"a b? c* d+", "seq(a repeat0-1(b) repeat0-(c) repeat1-(d))"},
      {"(| a b | ()) (c)", "seq(group(or(seq(a b) seq)) group(c))"},
      {"!a* &b? f:c+", "seq(not(repeat0-(a)) and(repeat0-1(b)) named:f(repeat1-(c)))"},
      {"a{2} {b c}+ d {1, 3}", "seq(repeat2-2(a) list1-(b c) repeat1-3(d))"},
      {"{f:a (b c)}*?", "repeat0-1(list0-(named:f(a) group(seq(b c))))"},
      {R"(E.a E\b\c E.layout any:any)", R"(seq(E.a E\b\c E.layout named:any(set:any)))"},
      {R"("a"i 'b' i "c"id)", "seq(lit:a/i lit:b i lit:c id)"},
      {"n:a until($n | keywords) !<[x]",
       "seq(named:n(a) until(or(ref:n keywords:keywords)) behind(set:[x]))"},
      {"using none (a b)* layout", "seq(repeat0-(using:none(seq(a b))) layout)"},
      {"@aligned /* a */ @indented // b\r @outdented", "seq(aligned indented outdented)"},
      {R"("//" [/*] "*/")", "seq(lit:// set:[/*] lit:*/)"},
  };
  for (const auto& [text, expected] : outlines) CHECK(outline(pattern_of(text)) == expected);
}

TEST_CASE("escapes and sets give the right characters", "[notation]") {
  CHECK(pattern_of(R"("\n\r\t\f\v\0\x41\xe9\u{1F600}\"\'\\\-")").text ==
        std::string("\n\r\t\f\v\0Aé😀\"'\\-", 17));
  const std::map<std::string, std::vector<CharRange>> sets{
      {"[a-c x]", {{' ', ' '}, {'a', 'c'}, {'x', 'x'}}},
      {"[-a^]", {{'-', '-'}, {'^', '^'}, {'a', 'a'}}},
      {"[a-]", {{'-', '-'}, {'a', 'a'}}},
      {R"([a\-c\]["])", {{'"', '"'}, {'-', '-'}, {'[', '['}, {']', ']'}, {'a', 'a'}, {'c', 'c'}}},
      {R"([^\0-\x7F])", {{0x80, kMaxCodePoint}}},
      {R"([^\P{ASCII}a-\x7F])", {{0, '`'}}},
      {R"([α-\u{3C9}])", {{U'α', U'ω'}}},
      {"[^]", {{0, kMaxCodePoint}}},
  };
  for (const auto& [text, ranges] : sets) {
    INFO(text);
    CHECK(pattern_of(text).chars == CharSet(ranges));
  }
}

TEST_CASE("the words that begin declarations are not reserved", "[notation]") {
  const Declarations all = declarations_of(R"(
    start = token
            import set
            priority f:x -> using;
    token token = "t"; set set = [s]; start start;
    import != prefer; start token -/- avoid; prefer.x -/- "y";
    priority priority: left > left(right) > (a b);
    extensions "a" ".b";)");
  CHECK(rule_names(all) == "start token ");
  CHECK(all.start.value_or(Name{}).text == "start");
  CHECK(all.exclusions.at(0).rule.text == "import");
  CHECK(all.restrictions.size() == 2);
  CHECK(all.extensions == std::vector<std::string>{"a", "b"});
  const std::vector<PriorityDecl::Level>& levels = all.priorities.at(0).levels;
  CHECK(levels.at(0).labels.at(0).text == "left");
  CHECK(levels.at(1).associativity == PriorityDecl::Associativity::left);
  CHECK(levels.at(2).associativity == PriorityDecl::Associativity::none);
}

TEST_CASE("a mistake of form gets its place, cause and cure", "[notation]") {
  const std::vector<Mistake> mistakes{
      {"S = A‸\nA = 'a';", "expected `;`"},
      {"S = A‸ A = 'a';", "expected `;`"},
      {"S = A‸ // end\n", "expected `;`"},
      {"S = A‸\ntoken A = 'a';", "expected `;`"},
      {"S = A‸\nA != 'a';", "expected `;`"},
      {"S = A‸\nA 'b' -/- 'a';", "expected `;`"},
      {"S = A -> a‸\nprefer S.a;", "expected `;`"},
      {"S = A‸\npriority S: left(a) > b;", "expected `;`"},
      {"S = 'a';\n‸| 'b';", "remove the `;`"},
      {"S = 'a' | ‸;", "write `()`"},
      {"S = ‸'';", "write `()`"},
      {"S = ‸'a;\nT = 'b';", "not closed"},
      {R"(S = ‸"\";)", R"(backslash as `\\`)"},
      {"S = ‸[a-z;", "end it with `]`"},
      {"S = 'a'; ‸/* b", "never closed"},
      {"S = ‸('a' 'b';", "never closed"},
      {"S = 'a'‸);", "found `)`"},
      {R"(S = [‸\d];)", "[0-9]"},
      {R"(S = '‸\u00e9';)", R"(`\u{E9}`)"},
      {R"(S = '‸\u{110000}';)", "10FFFF"},
      {R"(S = '‸\u{D800}';)", "surrogate"},
      {R"(S = '‸\x4';)", "two hexadecimal digits"},
      {"S = [a‸z-a];", "runs backwards"},
      {R"(S = [‸\p{Klingon}];)", "no property `Klingon`"},
      {R"(S = [\p{L}‸-z];)", R"(`\-`)"},
      {"S = ‸{A}*;", "separator"},
      {"S = {A B ‸C}*;", "group"},
      {"S = {A B}‸;", "`*` or `+`"},
      {"token T = 'a'{‸3,2};", "`{2,3}`"},
      {"token T = 'a'{2,‸};", "`a{2} a*`"},
      {"token T = 'a'{‸99999999999};", "at most 65535"},
      {"token T = 'a' ‸-> a;", "syntax rule"},
      {"S = ('a' ‸-> a);", "outside all brackets"},
      {"S = ‸.;", "`any`"},
      {"S = A ‸/ B;", "`|`"},
      {"S = E.a‸.b;", "`(E.a | E.b)`"},
      {"S = !<‸'a';", "a set"},
      {"S = ‸@align;", "`@aligned`"},
      {"S = ‸none;", "after `using`"},
      {"S ‸::= 'a';", "expected `=`"},
      {"‸tokn T = 'a';", "did you mean `token`?"},
      {"‸any = 'a';", "reserved"},
      {"token ‸until = 'a';", "reserved"},
      {"set A = [a]‸+;", "`token`"},
      {"set A = [a] - ‸([b]);", "left to right"},
      {"priority E: a ‸< b;", "high to low"},
      {"priority E: a ‸b > c;", "parentheses"},
      {"priority E: ‸lft(a);", "`left`"},
      {"prefer E‸;", "`E.label`"},
      {"start A; start ‸B;", "already `A`"},
      {"import ‸'a.cop';", "no quotes"},
      {"import ‸a.cop;", "`import a;`"},
      {"import ‸a/b;", "cannot find `a/b.cop`"},
      {"import a as ‸J::K;", "no `::`"},
      {"import a as ‸layout;", "reserved"},
      {"S = ‸J::Value;", "`import ... as J;`"},
      {"S = J ‸:: Value;", "no spaces"},
      {"S = 'a' -> ‸J::a;", "no `::`"},
      {"S = ‸J::a:'a';", "no `::`"},
  };
  for (const Mistake& mistake : mistakes) CHECK(misreport(mistake) == kNoFault);
}

TEST_CASE("reading goes on after a mistake, up to a limit", "[notation]") {
  const std::string three = messages_of("A = 'a'\nB = | ;\nC = 'c';\nD = '\\q';");
  CHECK(std::count(three.begin(), three.end(), '\n') == 3);
  CHECK_THAT(three,
             ContainsSubstring("g:1:8:") && ContainsSubstring("g:2:7:") && ContainsSubstring("g:4:6:"));
  const std::string many = messages_of(repeated("A = ;", 1000));
  CHECK(std::count(many.begin(), many.end(), '\n') == 20);
}

TEST_CASE("a grammar that is cut at any byte loads or is refused", "[notation]") {
  const std::string grammar =
      R"(start S; set W = [\p{L}é-\u{FF}] - "a"i; S = f:{T.a 'x\x41'}* @aligned -> a | using none (!<W S\a);
    priority S: left(a) > b; prefer S.a; S.a -/- W | (T); token T = n:W{1,2} until($n); T != keywords; import a/b as C;)";
  unsigned silent = 0;
  for (std::size_t length = 0; length <= grammar.size(); ++length) {
    silent += messages_of(grammar.substr(0, length)).starts_with("g:") ? 0U : 1U;
  }
  CHECK(silent == 0);
}

TEST_CASE("deep patterns are refused before they fill the stack", "[notation]") {
  for (const std::string& pattern :
       {repeated("(", 20000), repeated("!", 20000), repeated("{", 20000), "'a'" + repeated("?", 20000),
        repeated("(", 50) + "'a'" + repeated(")?????", 50)}) {
    CHECK_THAT(messages_of("S = " + pattern + ";"), ContainsSubstring("nested too deeply"));
  }
  CHECK(messages_of("S = " + repeated("(", 150) + "'a'" + repeated(")", 150) + ";") == kNoFault);
}

TEST_CASE("imports are looked up beside the file, on the path, and in the bundle", "[notation]") {
  const GrammarFolder folder;
  folder.write("app/main.cop", "import a; import b; import lang; import sub/my-2d; Main = 'm';");
  folder.write("app/a.cop", "import main; start Beside; extensions 'a'; Beside = 'a';");
  folder.write("app/sub/my-2d.cop", "import ../a; import ../link; Nested = 'n';");
  fs::create_symlink("a.cop", folder.root / "app/link.cop");
  folder.write("lib/a.cop", "Hidden = 'h';");
  folder.write("lib/b.cop", "OnPath = 'b';");
  folder.write("lib/part.cop", "Hidden = 'h';");
  const std::map<std::string, std::string> bundle{{"b/b.cop", "Hidden = 'h';"},
                                                  {"lang/lang.cop", "import part; Lang = 'l';"},
                                                  {"lang/part.cop", "import lang/lang; Part = 'p';"}};
  ImportSearch search = bundle_of(bundle);
  search.folders = {folder.root / "lib"};

  const Declarations all = load_grammar_file(folder.root / "app/main.cop", search);
  CHECK(rule_names(all) == "Main Beside OnPath Lang Nested Part ");
  CHECK(all.from_library == std::vector{false, false, false, true, false, true});
  CHECK((!all.start && all.extensions.empty()));
  CHECK(rule_names(load_bundled_grammar("lang", search)) == "Lang Part ");
  CHECK(rule_names(load_bundled_grammar("lang/part", search)) == "Part Lang ");
  CHECK_THROWS_AS(load_bundled_grammar("other", search), GrammarError);

  folder.write("app/lang.cop", "import lang;");
  CHECK_THAT(messages_from([&] { return load_grammar_file(folder.root / "app/lang.cop", search); }),
             ContainsSubstring("lang.cop:1:8: warning: this file imports itself"));
}

TEST_CASE("a file counts once in each namespace, and cycles of namespaces end", "[notation]") {
  const std::map<std::string, std::string> bundle{{"a.cop", "import b as B; A = 'a' B::B?;"},
                                                  {"b.cop", "import a as A; B = 'b' A::A?;"},
                                                  {"c.cop", "import d as X; import c as X;"},
                                                  {"d.cop", "D = 'd' Missing;"}};
  const ImportSearch search = bundle_of(bundle);
  CHECK(rule_names(load_bundled_grammar("a", search)) == "A B::B ");
  CHECK(rule_names(declarations_of("import d; import d as X; import d as X; import a as X;", search)) ==
        "D X::D X::A X::B::B ");
  CHECK(declarations_of("import a as X; S = X::B::A::A;", search).rules[0].alternatives[0].pattern.text ==
        "X::A");
  CHECK_THAT(messages_of("import c as C;", search),
             ContainsSubstring("c.cop:1:28: error: `X` would name both"));
  CHECK(messages_of("import d as X; import d as Y; S = X::D;", search) ==
        "d.cop:1:9: error: `X::Missing` is not defined\n");
  CHECK_THAT(messages_of("import a as Abc; S = Abd::A;", search), ContainsSubstring("did you mean `Abc`?"));
}

TEST_CASE("a long chain of imports takes no stack", "[notation]") {
  std::map<std::string, std::string> bundle{{"m5000.cop", "Last = 'x';"}};
  for (int i = 0; i < 5000; ++i)
    bundle["m" + std::to_string(i) + ".cop"] = "import m" + std::to_string(i + 1) + ";";
  CHECK(rule_names(declarations_of("import m0;", bundle_of(bundle))) == "Last ");
}

TEST_CASE("grammar files are decoded like inputs", "[notation]") {
  using namespace std::string_literals;
  const GrammarFolder folder;
  const auto literal_in = [&](const std::string& bytes) {
    folder.write("g.cop", bytes);
    return load_grammar_file(folder.root / "g.cop", {}).rules.at(0).alternatives.at(0).pattern.text;
  };
  CHECK(literal_in("\uFEFF// c\r\nS = 'é';\r\n") == "é");
  CHECK(literal_in("\xFF\xFES\0=\0'\0\xE9\0'\0;\0"s) == "é");
  CHECK(literal_in("// coding: koi8-r\nS = '\xD1';") == "я");
  CHECK_THAT(messages_of("S = '\xE9';"), ContainsSubstring("g:1:6: warning: the byte 0xE9"));
  CHECK_THAT(messages_of(std::string(100, '\0')), ContainsSubstring("binary"));
  for (const fs::path& unreadable : {folder.root / "absent.cop", folder.root}) {
    CHECK_THAT(messages_from([&] { return load_grammar_file(unreadable, {}); }),
               ContainsSubstring(unreadable.string() + ": error: cannot read the grammar: "));
  }
}

}  // namespace
}  // namespace coppice::internal
