#include <string>

#include "coppice/coppice.hpp"
#include "support/catch.hpp"
#include "support/heap.hpp"

namespace coppice {
namespace {

using testing::heap_use;

TEST_CASE("An allocation that fails mid-parse leaks nothing and leaves the grammar usable", "[memory]") {
  const auto [source, text] = GENERATE(table<std::string_view, std::string_view>({
      {"layout = ' '; E = E '+' E -> add | '(' E ')' | Id; token Id = [a-z]+; Id != 'no';", "(a + bc + d)"},
      {R"(import json; S = Value;)", R"({"a": [1, 2 3], "b": )"},
  }));
  const bool plain = GENERATE(false, true);
  const Tree expected = Grammar::from_text(source, {.plain = plain}).parse(text);
  std::int64_t failures = 0;
  std::int64_t faults = 0;
  for (bool failed = true; failed; failures += 1 + failures / 300) {
    const std::int64_t before = heap_use().blocks;
    {
      const Grammar grammar = Grammar::from_text(source, {.plain = plain});
      testing::fail_allocation_after(failures);
      const Tree tree = grammar.parse(text);
      failed = testing::allocation_has_failed();
      testing::fail_allocation_after(-1);
      const Tree again = grammar.parse(text);
      faults += failed && tree.failure() != Failure::memory_limit && tree.count() != expected.count();
      faults += again.count() != expected.count() || again.statistics().nodes != expected.statistics().nodes;
    }
    faults += heap_use().blocks > before;
  }
  CHECK(failures > 100);
  CHECK(faults == 0);
}

TEST_CASE("Memory stays bounded over 10,000 edits", "[memory]") {
  Grammar grammar = Grammar::from_text("S = Item*; Item = 'a' | '(' S ')' -> group;");
  std::int64_t early = 0;
  int parsed = 0;
  for (int round = 0; round < 10'000; ++round) {
    const std::string word = "w" + std::to_string(round);
    RuleEdit edit{.add = "Item = '" + word + ";' S '.' -> " + word + ";"};
    if (round >= 3) edit.remove = {"Item.w" + std::to_string(round - 3)};
    grammar = grammar.edit(edit);
    parsed += grammar.parse("(a" + word + ";a.)").status() == Status::ok;
    if (round == 100) early = heap_use().bytes;
  }
  CHECK(parsed == 10'000);
  CHECK(heap_use().bytes - early < 10'000);
}

}  // namespace
}  // namespace coppice
