// What a builder of tools asks of a grammar and a tree.
#include <algorithm>
#include <sstream>
#include <string>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"

namespace coppice {
namespace {

constexpr std::string_view kToolGrammar = R"g(layout = [ \r\n] | Note | Remark;
Program = Stmt*;
Stmt = target:Id "=" value:Exp ";" -> assign
     | "print" all:_Items ";"
     | "Id" shadowed:_Named ";";
_Items = {(Id | count:Num) ","}+;
_Named = inner:Id;
Exp = Id | Num | "(" Exp ")" -> group | "-" operand:Exp -> minus;
Atom = Id | Num;
Stmt = "?" Atom -> ask;
token Id = [\p{L}😀]+; Id -/- [\p{L}😀]; Id != keywords;
token Num = [0-9]+; Num -/- [0-9];
token Note = "#" [^\n]*;
token Remark = "{" until("}");
)g";

std::string texts_of(auto&& items) {
  std::string all;
  for (const auto& item : items) {
    if constexpr (requires { item.text(); }) {
      all.append(item.text()) += '|';
    } else {
      all.append(item.text) += '|';
    }
  }
  return all;
}

TEST_CASE("Kinds and fields have numbers, and each kind lists its fields", "[tools]") {
  const Grammar grammar = Grammar::from_text(kToolGrammar);
  const auto fields_of = [&](std::string_view kind) {
    std::vector<std::string> names;
    for (const FieldId field : grammar.all_kinds()[grammar.kind_id(kind)].fields)
      names.push_back(grammar.fields()[field]);
    std::ranges::sort(names);
    return names;
  };
  CHECK(fields_of("Stmt.assign") == std::vector<std::string>{"target", "value"});
  CHECK(fields_of("Stmt") == std::vector<std::string>{"all", "count", "inner"});
  CHECK(fields_of("Program").empty());
  CHECK(grammar.kinds()[grammar.kind_id("Id")] == "Id");
  CHECK_THROWS_WITH(grammar.kind_id("Stmt.asign"),
                    "the grammar has no kind `Stmt.asign`; did you mean `Stmt.assign`?");
  CHECK_THROWS_WITH(grammar.field_id("valu"), "the grammar has no field `valu`; did you mean `value`?");

  const Tree tree = grammar.parse("a = -(1); Id b; print c, 2 ` ");
  for (const Node node : Descendants(*tree.root(), Leaves::all)) {
    const Kind& kind = grammar.all_kinds()[node.kind_id()];
    CHECK((kind.name == node.kind() && kind.is_named == node.is_named() && kind.is_leaf == node.is_leaf()));
    CHECK(grammar.fields()[node.field_id()] == node.field());
  }
  CHECK(tree.root()->children()[0].child_by_id(grammar.field_id("value"))->text() == "-(1)");
  CHECK_FALSE(tree.root()->child_by_id(0));
}

TEST_CASE("A walk takes several kinds or a whole rule, and refuses a misspelt name", "[tools]") {
  const Grammar grammar = Grammar::from_text(kToolGrammar, {.plain = GENERATE(false, true)});
  const Tree tree = grammar.parse("a = -(1); Id b; print 2;");
  const auto found = [&](const std::vector<std::string>& names) {
    return texts_of(Descendants(*tree.root(), Kinds(grammar, names)));
  };
  CHECK(found({"Num", "Id"}) == "a|1|b|2|");
  CHECK(found({"Exp"}) == "-(1)|(1)|");
  CHECK(found({"Stmt"}) == "Id b;|print 2;|");
  CHECK(found({"Stmt.*"}) == "a = -(1);|Id b;|print 2;|");
  CHECK(found({"=", "Program"}) == "a = -(1); Id b; print 2;|=|");
  CHECK(found({}).empty());
  CHECK(texts_of(Descendants(*tree.root(), Kinds(grammar, {"Id"}, Leaves::all))) == "a|Id|b|");
  CHECK_THROWS_WITH(found({"Id", "Exq"}), "the grammar has no kind `Exq`; did you mean `Exp`?");
  CHECK_THROWS_WITH(found({"Atom"}), "the rule `Atom` makes no node of its own; name the kinds in it");
  CHECK_THROWS_AS(Descendants(*tree.root(), Kinds(Grammar::bundled("json"), {"Array"})),
                  std::invalid_argument);
}

TEST_CASE("A node tells the alternative that made it", "[tools]") {
  const Grammar source = Grammar::from_text(kToolGrammar);
  const Tree tree = (GENERATE(false, true) ? Grammar::from_compiled(source.compile()) : source)
                        .parse("a = 1; print b; Id c;");
  const std::vector<Node> statements = tree.root()->children();
  const Production assign = *statements[0].production();
  CHECK((assign.rule == "Stmt" && assign.label == "assign" && assign.position == Position{3, 8}));
  CHECK(statements[1].production()->text == R"("print" all:_Items ";")");
  CHECK(statements[2].production()->text == R"("Id" shadowed:_Named ";")");
  CHECK(statements[2].production()->label.empty());
  CHECK_FALSE(statements[0].children()[0].production());
  CHECK(Grammar::bundled("json").parse("{}").root()->production()->text == R"("{" {Member ","}* "}")");
}

TEST_CASE("A comment leads or trails the nodes beside it", "[tools]") {
  const Tree tree =
      Grammar::from_text(kToolGrammar).parse("{1} #2\na = {3} b; {4} #5\n\n#6\n{7} c = d {8}; #9");
  const std::vector<Node> statements = tree.root()->children();
  CHECK(texts_of(statements[0].leading_comments()) == "{1}|#2|");
  CHECK(texts_of(statements[0].child("value")->leading_comments()) == "{3}|");
  CHECK(texts_of(statements[0].trailing_comments()) == "{4}|#5|");
  CHECK(statements[0].child("value")->trailing_comments().empty());
  CHECK(texts_of(statements[1].leading_comments()) == "#6|{7}|");
  CHECK(texts_of(statements[1].trailing_comments()) == "#9|");

  // In Python a line break is a leaf.
  const Tree python =
      Grammar::bundled("python").parse("a = 1  # one\n# two\ndef f():\n  # three\n  b  # four\n# five\nc\n");
  const std::vector<Node> lines = python.root()->children();
  CHECK(texts_of(lines[0].trailing_comments()) == "# one|");
  CHECK(texts_of(lines[1].leading_comments()) == "# two|");
  CHECK(texts_of(lines[1].child("body")->children()[0].leading_comments()) == "# three|");
  CHECK(texts_of(lines[1].trailing_comments()) == "# four|");
  CHECK(texts_of(lines[2].leading_comments()) == "# five|");
}

TEST_CASE("Offsets and columns come in bytes, code points and UTF-16", "[tools]") {
  constexpr std::size_t kLines = 300;
  std::string text;
  for (std::size_t i = 0; i < kLines; ++i) text += "é😀 = 語;\r\n";  // 15 bytes, 9 code points, 10 units
  const Grammar grammar = Grammar::from_text(kToolGrammar);
  const Tree tree = GENERATE(false, true) ? reparse(grammar.parse(text), {}) : grammar.parse(text);
  int wrong = 0;
  for (std::size_t line = 0; line < kLines; ++line) {
    const std::size_t offset = 15 * line + 12;  // of the semicolon
    for (const auto& [unit, length, before] :
         {std::tuple{Unit::bytes, 15U, 12U}, {Unit::code_points, 9U, 6U}, {Unit::utf16, 10U, 7U}}) {
      wrong += tree.position_in(unit, offset) != Position{line + 1, before + 1};
      wrong += tree.offset_in(unit, {line + 1, before + 1}) != offset;
      wrong += tree.offset_in(unit, {line + 1, before + 3}) != offset + 1;
      wrong += tree.to_units(unit, offset) != length * line + before;
      wrong += tree.from_units(unit, length * line + before) != offset;
    }
    wrong += tree.from_units(Unit::utf16, 10 * line + 2) != 15 * line + 2;
  }
  CHECK(wrong == 0);
  CHECK(tree.to_units(Unit::utf16, SIZE_MAX) == 10 * kLines);
  CHECK(tree.from_units(Unit::utf16, SIZE_MAX) == text.size());
  CHECK(tree.encoding() == "UTF-8");
  CHECK(reparse(grammar.parse("\xE9 = 1;", {.encoding = "latin1"}), {}).encoding() == "latin1");
}

TEST_CASE("A shared part has the same span wherever it is printed", "[tools]") {
  std::ostringstream out;
  Grammar::from_text(R"(E = E "+" E | "b";)").parse("b+b+b+b+b+b").write(out, Format::json);
  const std::string json = out.str();
  const auto span_before = [&](std::size_t at) {
    return json.substr(json.rfind("\"start\"", at), at - json.rfind("\"start\"", at));
  };
  int references = 0;
  for (std::size_t at = json.find("\"ref\":"); at != std::string::npos;
       at = json.find("\"ref\":", at + 1), ++references) {
    const std::string id = "\"id\":" + std::to_string(std::stoi(json.substr(at + 6))) + ",";
    CHECK(span_before(at) == span_before(json.find(id)));
  }
  CHECK(references > 3);
}

}  // namespace
}  // namespace coppice
