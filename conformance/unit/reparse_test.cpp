#include <fmt/format.h>

#include <random>
#include <sstream>
#include <string>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"
#include "support/heap.hpp"

namespace coppice {
namespace {

struct Sample {
  std::string grammar;  // a bundled one, or its text
  std::string opening;
  std::string item;  // has an `x` in a name or a string
  std::string closing;

  [[nodiscard]] Grammar load() const {
    if (!grammar.ends_with(';')) return Grammar::bundled(grammar);
    const Grammar own = Grammar::from_text(grammar + R"(
      layout = [ \r\n]; token Id = [a-z]+; Id -/- [a-z]; token Num = [0-9]+; Num -/- [0-9];)");
    own.prepare();
    return own;
  }
  [[nodiscard]] std::string text(std::size_t bytes) const {
    std::string all = opening;
    while (all.size() < bytes) all += item;
    return all + closing;
  }
};

Sample any_sample() {
  return GENERATE(values<Sample>({
      {"json", "[", "{\"x é😀\": [1, null]},\r\n", "0]"},
      {"java", "class A {\n", "  /** doc */ int x(List<T> a) { return a < b ? f(a) : (T) c; }\n", "}"},
      {"python", "class A:\n  if a:\n", "\tdef x(a):\n\t  while a: # c\n\t    a = [1,\n 2]\n\t  b\n", ""},
      {"lua", "do ", "local x = f(a) --[=[ c ]=] ", "end"},
      {"S = item:(Id | n:Num)*;", "", "x 12 ab ", ""},
      {"S = all:_List; _List = _List? (Id | n:Num | Empty ';'); Empty = () -> none;", "", "x 12 ; ", ""},
  }));
}

std::string in_json(const Tree& tree) {
  std::ostringstream out;
  tree.write(out, Format::json, {.all = true});
  return out.str();
}

// All that an editor asks about one place.
std::string surroundings(const Tree& tree, std::size_t offset) {
  const Position place = tree.position_in(Unit::utf16, offset);
  std::string all = fmt::format("{}:{} {} {}", place.line, place.column, tree.offset_in(Unit::utf16, place),
                                tree.from_units(Unit::code_points, offset));
  const auto describe = [&](const std::optional<Node>& node) {
    if (node)
      all +=
          fmt::format(" {}:{}#{} {}-{}", node->field(), node->kind(), node->id(), node->start(), node->end());
    if (node && node->is_leaf()) all += node->text();
  };
  for (auto node = tree.root()->descendant_at(offset); node; node = node->parent()) {
    for (const auto& near : {node, node->previous_sibling(), node->next_sibling()}) describe(near);
  }
  return all;
}

TEST_CASE("A reparse reads a few kilobytes, wherever the edit is", "[reparse]") {
  const Sample sample = any_sample();
  CAPTURE(sample.grammar);
  const Grammar grammar = sample.load();
  std::string text = sample.text(200'000);
  const Tree first = grammar.parse(text);
  const std::string first_text = text;
  Tree tree = first;
  std::mt19937 random(1);
  for (int round = 0; round < 8; ++round) {
    const std::size_t at = text.rfind('x', text.find('x') + random() % text.size()) + 1;
    const Tree edited = reparse(tree, {{at, at, "yz"}});
    text.insert(at, "yz");
    CHECK(edited.statistics().reused_bytes + 6000 > text.size());
    const std::vector<Range> changed = changed_ranges(tree, edited);
    REQUIRE(changed.size() == 1);
    CHECK((changed[0].start <= at && at + 2 <= changed[0].end && changed[0].end - changed[0].start < 30));
    const Tree fresh = grammar.parse(text);
    for (const std::size_t offset : {at, random() % text.size()})
      CHECK(surroundings(edited, offset) == surroundings(fresh, offset));
    tree = edited;
  }
  CHECK(tree.status() == Status::ok);
  CHECK((in_json(tree) == in_json(grammar.parse(text))));
  CHECK((first.text() == first_text));
}

TEST_CASE("Mistakes come and go, and the text between them is reused", "[reparse]") {
  const Sample sample = any_sample();
  CAPTURE(sample.grammar);
  const Grammar grammar = sample.load();
  const std::string text = sample.text(40'000);
  const std::size_t early = text.find('x', 9000);
  const std::size_t late = text.find('x', 30'000);
  Tree tree = grammar.parse(text);
  for (const std::vector<Edit>& edits :
       std::vector<std::vector<Edit>>{{{late, late, "\x01"}},
                                      {{0, 0, "\x01\n"}, {early, early, "\x01"}},
                                      {{text.size() + 4, text.size() + 4, "\x01"}},
                                      {{late + 3, late + 4, ""}},
                                      {}}) {
    tree = reparse(tree, edits);
    CAPTURE(edits.size(), tree.text().size() - text.size());
    CHECK(tree.failure() == Failure::syntax);
    // A line before the first gives Python another stack for the whole text.
    if (sample.grammar != "python" || edits.size() != 2)
      CHECK(tree.statistics().reused_bytes > text.size() / 3);
    const std::string before_joining = surroundings(tree, early);
    const Tree fresh = grammar.parse(tree.text());
    CHECK(before_joining == surroundings(fresh, early));
    CHECK((in_json(tree) == in_json(fresh)));
  }
  tree = reparse(tree, {{0, 2, ""}, {early + 2, early + 3, ""}, {text.size() + 3, text.size() + 4, ""}});
  CHECK((in_json(tree) == in_json(grammar.parse(text))));
}

TEST_CASE("An edit whose effect goes far is parsed as far", "[reparse]") {
  const Sample sample{"java", "class A {\n", "  int x = 1; // c\n", "/* end */ }"};
  const Grammar java = sample.load();
  const Tree tree = java.parse(sample.text(60'000));
  const std::size_t at = tree.text().find("int", 20'000);
  const Tree edited = reparse(tree, {{at, at, "/*"}});
  CHECK(edited.status() == Status::ok);
  CHECK((in_json(edited) == in_json(java.parse(edited.text()))));
  CHECK(changed_ranges(tree, edited).back().end > 59'000);
}

TEST_CASE("A reparse drops a byte-order mark, as a parse does", "[reparse]") {
  const Grammar json = Grammar::bundled("json");
  const std::string mark = "\xEF\xBB\xBF";
  const Tree marked = reparse(json.parse("[1]"), {{0, 0, mark}});
  CHECK(in_json(marked) == in_json(json.parse(mark + "[1]")));
  CHECK(marked.text() == "[1]");
  CHECK(reparse(json.parse(" " + mark + "[1]"), {{0, 1, ""}}).status() == Status::ok);
}

TEST_CASE("Edits in a row do not grow memory", "[reparse][memory]") {
  const Sample sample{"json", "[", "{\"x\": [1, null]},\n", "0]"};
  const std::string text = sample.text(100'000);
  Tree tree = sample.load().parse(text);
  std::mt19937 random(1);
  std::int64_t early = 0;
  for (int round = 0; round < 3000; ++round) {
    const std::size_t at = text.rfind('x', 10 + random() % text.size());
    const std::string typed(1 + random() % 3000, 'y');
    tree = reparse(reparse(tree, {{at, at, typed}}), {{at, at + typed.size(), ""}});
    if (round == 300) early = testing::heap_use().bytes;
  }
  CHECK((tree.text() == text));
  CHECK(testing::heap_use().bytes - early < 20'000);
}

TEST_CASE("An allocation that fails in a reparse leaves the old tree whole", "[reparse][memory]") {
  const Sample sample{"json", "[", "{\"x\": [1, null]},\n", "0]"};
  const Grammar json = sample.load();
  const std::string text = sample.text(9000);
  const std::vector<Edit> edits{{text.find('x', 4500), text.find('x', 4500), GENERATE("y", "\"")}};
  const std::string expected = in_json(reparse(json.parse(text), edits));
  std::int64_t failures = 0;
  int faults = 0;
  for (bool failed = true; failed; failures += 1 + failures / 20) {
    const Tree old = json.parse(text);
    std::vector<Edit> copy = edits;
    testing::fail_allocation_after(failures);
    const Tree tree = reparse(old, std::move(copy));
    failed = testing::allocation_has_failed();
    testing::fail_allocation_after(-1);
    faults += tree.failure() != Failure::memory_limit && in_json(tree) != expected;
    faults += in_json(reparse(old, edits)) != expected;
  }
  CHECK(failures > 50);
  CHECK(faults == 0);
}

}  // namespace
}  // namespace coppice
