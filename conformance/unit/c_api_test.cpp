#include <algorithm>
#include <array>
#include <memory>
#include <string>
#include <vector>

#include "coppice/coppice.h"
#include "support/catch.hpp"

namespace {

template <typename T>
auto owned(T* handle, void (*free)(T*)) {
  return std::unique_ptr<T, void (*)(T*)>(handle, free);
}

std::string taken(char* text) {
  const std::string copy = text != nullptr ? text : "NULL";
  coppice_free(text);
  return copy;
}

std::string_view viewed(coppice_string text) {
  return {text.data, text.size};
}

auto c_grammar(std::string_view text, const coppice_options* options = nullptr) {
  return owned(coppice_grammar_from_text(text.data(), text.size(), options), coppice_grammar_free);
}

auto c_tree(const coppice_grammar* grammar, std::string_view text, const coppice_options* options = nullptr) {
  return owned(coppice_parse(grammar, text.data(), text.size(), options), coppice_tree_free);
}

TEST_CASE("C: a tree outlives its grammar, and has nodes", "[c]") {
  const auto tree = c_tree(c_grammar("import json; S = value:Value;").get(), "[1,\n{\"a\": 2}]");
  REQUIRE(coppice_tree_status(tree.get()) == COPPICE_STATUS_OK);
  const coppice_node array = coppice_node_child(coppice_tree_root(tree.get()), "value");
  std::array<coppice_node, 1> first{};
  CHECK(coppice_node_children(array, COPPICE_ALL, nullptr, 0) == 5);
  CHECK(coppice_node_children(array, COPPICE_NAMED, first.data(), first.size()) == 2);
  CHECK(viewed(coppice_node_text(first[0])) == "1");
  CHECK(coppice_node_equal(coppice_node_parent(first[0]), array));
  CHECK(coppice_node_start_position(coppice_node_next_sibling(first[0])).line == 2);
  CHECK(viewed(coppice_node_field(coppice_node_descendant_at(array, 5))) == "key");
  CHECK(coppice_node_is_null(coppice_node_parent(coppice_node_previous_sibling(first[0]))));
}

TEST_CASE("C: a failure gives NULL and says why", "[c]") {
  CHECK(!c_grammar("S = T;"));
  coppice_diagnostic diagnostic{};
  CHECK(coppice_last_diagnostics(&diagnostic, 1) == 1);
  CHECK(diagnostic.position.column == 5);
  CHECK(!c_tree(nullptr, "a"));
  CHECK(std::string(coppice_last_error()) == "an argument is NULL");

  const auto options = owned(coppice_options_new(), coppice_options_free);
  CHECK(!coppice_options_set_encoding(options.get(), "klingon"));
  const auto throwing = [](void*, const char*, coppice_string*) -> bool { throw std::runtime_error("no"); };
  coppice_options_set_import_resolver(options.get(), throwing, nullptr);
  CHECK(!c_grammar("import a;", options.get()));
  coppice_options_set_limits(options.get(), 1, 0, 0);
  const auto tree = c_tree(c_grammar("S = 'a'*;").get(), "aa", options.get());
  CHECK(coppice_tree_failure(tree.get()) == COPPICE_FAILURE_INPUT_LIMIT);
}

TEST_CASE("C: compile, select and resolve", "[c]") {
  std::size_t size = 0;
  char* const bytes = coppice_grammar_compile(c_grammar("S = 'a' -> one | 'a' -> two;").get(), &size);
  const auto grammar = owned(coppice_grammar_from_compiled(bytes, size, nullptr), coppice_grammar_free);
  coppice_free(bytes);
  const auto tree = c_tree(grammar.get(), "a");
  CHECK(coppice_node_alternative_count(coppice_tree_root(tree.get())) == 2);

  coppice_resolver resolver{};
  resolver.enter = [](void*, coppice_node node, uint64_t*) { return !coppice_node_has_kind(node, "S.one"); };
  const auto settled = owned(coppice_resolve(tree.get(), &resolver, nullptr), coppice_tree_free);
  CHECK(taken(coppice_tree_format(settled.get(), COPPICE_FORMAT_TREES, nullptr)) == "(S.two)\n");
  const char* const two = "S.two";
  const auto selected = owned(coppice_grammar_without(grammar.get(), &two, 1), coppice_grammar_free);
  CHECK(coppice_node_has_kind(coppice_tree_root(c_tree(selected.get(), "a").get()), "S.one"));
}

TEST_CASE("C: kinds, walks, productions, comments and units", "[c]") {
  const auto java = owned(coppice_grammar_bundled("java", nullptr), coppice_grammar_free);
  const auto tree = c_tree(java.get(), "class A { /*😀*/ int f() { int g; } // end\n int h; }");
  const std::array names{"MethodDeclaration", "Id", "MethodDeclaraton"};
  CHECK(coppice_kinds_new(java.get(), names.data(), 3) == nullptr);
  CHECK(std::string(coppice_last_error()).ends_with("did you mean `MethodDeclaration`?"));
  const auto kinds = owned(coppice_kinds_new(java.get(), names.data(), 2), coppice_kinds_free);
  const auto walk =
      owned(coppice_walk_new_by_kinds(coppice_tree_root(tree.get()), kinds.get()), coppice_walk_free);
  CHECK(viewed(coppice_node_text(coppice_walk_next(walk.get()))) == "A");
  const coppice_node method = coppice_walk_next(walk.get());
  CHECK(coppice_walk_skip_children(walk.get()));
  CHECK(viewed(coppice_node_text(coppice_walk_next(walk.get()))) == "h");
  for (int i = 0; i < 2; ++i) CHECK(coppice_node_is_null(coppice_walk_next(walk.get())));

  std::uint16_t id = 0;
  CHECK(
      (coppice_grammar_kind_id(java.get(), "MethodDeclaration", &id) && id == coppice_node_kind_id(method)));
  std::vector<coppice_kind> all(coppice_grammar_all_kinds(java.get(), nullptr, 0));
  coppice_grammar_all_kinds(java.get(), all.data(), all.size());
  const coppice_kind kind = all.at(id);
  CHECK_FALSE(coppice_grammar_field_id(java.get(), "nam", &id));
  REQUIRE(coppice_grammar_field_id(java.get(), "name", &id));
  CHECK(std::count(kind.fields, kind.fields + kind.field_count, id) == 1);
  CHECK(viewed(coppice_node_text(coppice_node_child_by_id(method, id))) == "f");
  coppice_production production{};
  CHECK((coppice_node_production(method, &production) && viewed(production.rule) == "MethodDeclaration"));
  coppice_comment comment{};
  CHECK((coppice_node_leading_comments(method, &comment, 1) == 1 && viewed(comment.text) == "/*😀*/"));
  CHECK((coppice_node_trailing_comments(method, &comment, 1) == 1 && viewed(comment.text) == "// end"));
  CHECK(coppice_tree_position_in(tree.get(), COPPICE_UTF16, coppice_node_start(method)).column == 18);
  CHECK(coppice_tree_from_units(tree.get(), COPPICE_CODE_POINTS, 16) == coppice_node_start(method));
}

TEST_CASE("C: reparse, fragments, search and rewrite", "[c]") {
  const auto json = owned(coppice_grammar_bundled("json", nullptr), coppice_grammar_free);
  const auto old = c_tree(json.get(), "[1, [2]]");
  const coppice_edit edit{1, 2, {"true", 4}};
  const auto tree = owned(coppice_reparse(old.get(), &edit, 1, nullptr), coppice_tree_free);
  coppice_range range{};
  CHECK(coppice_changed_ranges(old.get(), tree.get(), &range, 1) == 1);
  CHECK((range.start == 1 && range.end == 5));
  CHECK(coppice_reparse(tree.get(), std::array{edit, edit}.data(), 2, nullptr) == nullptr);

  CHECK(taken(coppice_fragment(json.get(), "[1", 2, false, nullptr)).starts_with("[1 ]\n"));
  CHECK(taken(coppice_fragment(json.get(), "[}", 2, false, nullptr)) == "NULL");
  CHECK(taken(coppice_suggest(json.get(), "{\"a\"", 4, nullptr)) == "\":\"\n");

  const auto pattern = owned(coppice_pattern_new(json.get(), "[$A]", nullptr), coppice_pattern_free);
  const auto matches = owned(coppice_search(pattern.get(), tree.get(), nullptr), coppice_matches_free);
  coppice_found found{};
  CHECK(coppice_matches_list(matches.get(), &found, 1) == 1);
  CHECK(viewed(found.name) == "Array");
  CHECK(coppice_matches_captures(matches.get(), 0, &found, 1) == 1);
  CHECK((viewed(found.name) == "A" && found.start == 8));
  CHECK(taken(coppice_rewrite(pattern.get(), "[$A, $A]", tree.get(), nullptr, nullptr)) == "[true, [2, 2]]");
  coppice_node node{};
  REQUIRE(coppice_matches_nodes(matches.get(), 0, "A", &node, 1) == 1);
  CHECK(viewed(coppice_node_text(node)) == "2");
  const auto below = owned(coppice_search_below(pattern.get(), node, nullptr), coppice_matches_free);
  CHECK(coppice_matches_list(below.get(), nullptr, 0) == 0);
  REQUIRE(coppice_matches_nodes(matches.get(), 0, nullptr, &node, 1) == 1);
  CHECK(viewed(coppice_node_text(node)) == "[2]");
  char* messages = nullptr;
  CHECK(taken(coppice_rewrite_some(pattern.get(), "[$A", tree.get(), nullptr, nullptr, &messages)) ==
        "[true, [2]]");
  CHECK(taken(messages).find("this match is left alone") != std::string::npos);
  CHECK(taken(coppice_rewrite(pattern.get(), "[$A", tree.get(), nullptr, nullptr)) == "NULL");
}

}  // namespace
