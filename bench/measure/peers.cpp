#include <benchmark/benchmark.h>
#include <tree_sitter/api.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "measure/parser.hpp"
#include "peers/json_tree.h"

extern "C" {
const TSLanguage* tree_sitter_c();
const TSLanguage* tree_sitter_java();
const TSLanguage* tree_sitter_json();
const TSLanguage* tree_sitter_lua();
const TSLanguage* tree_sitter_python();
}

namespace coppice::bench {
namespace {

const TSLanguage* tree_sitter_language(const std::string& name) {
  if (name == "c") return tree_sitter_c();
  if (name == "java") return tree_sitter_java();
  if (name == "json") return tree_sitter_json();
  if (name == "lua") return tree_sitter_lua();
  if (name == "python") return tree_sitter_python();
  throw std::runtime_error("tree-sitter has no grammar for " + name);
}

// One TSParser serves all files, which lets it keep its pools.
class TreeSitter final : public Parser {
 public:
  explicit TreeSitter(const TSLanguage* language) {
    if (!ts_parser_set_language(parser_.get(), language)) {
      throw std::runtime_error("the tree-sitter runtime does not fit its grammar");
    }
  }

  bool parse(const std::string& text) override {
    TSTree* tree =
        ts_parser_parse_string(parser_.get(), nullptr, text.data(), static_cast<std::uint32_t>(text.size()));
    const bool parsed = !ts_node_has_error(ts_tree_root_node(tree));
    ts_tree_delete(tree);
    return parsed;
  }

  // Comments are left out, since they are no nodes in Coppice.
  Outline outline(const std::string& text) override {
    open(text);
    Outline outline{{}, ts_node_has_error(ts_tree_root_node(tree_.get())) ? 1U : 0U};
    TSTreeCursor cursor = ts_tree_cursor_new(ts_tree_root_node(tree_.get()));
    for (bool more = true; more;) {
      const TSNode node = ts_tree_cursor_current_node(&cursor);
      if (ts_node_is_named(node) && !ts_node_is_extra(node))
        outline.nodes.push_back({ts_node_type(node), ts_node_start_byte(node), ts_node_end_byte(node)});
      if (!ts_node_is_extra(node) || ts_node_is_error(node)) {
        if (ts_tree_cursor_goto_first_child(&cursor)) continue;
      }
      while (more && !ts_tree_cursor_goto_next_sibling(&cursor)) more = ts_tree_cursor_goto_parent(&cursor);
    }
    ts_tree_cursor_delete(&cursor);
    return outline;
  }

  void open(const std::string& text) override {
    text_ = text;
    tree_.reset();
    parse_text();
  }

  // The caller owns the text, so changing it and finding the edit's line are not timed.
  double type(std::size_t offset, std::size_t removed, const std::string& inserted) override {
    text_.replace(offset, removed, inserted);
    const auto narrow = [](std::size_t number) { return static_cast<std::uint32_t>(number); };
    const std::string_view before(text_.data(), offset);
    const std::uint32_t line = narrow(static_cast<std::size_t>(std::ranges::count(before, '\n')));
    const std::size_t column = offset - (before.rfind('\n') + 1);
    const TSInputEdit edit{
        narrow(offset),         narrow(offset + removed),         narrow(offset + inserted.size()),
        {line, narrow(column)}, {line, narrow(column + removed)}, {line, narrow(column + inserted.size())}};
    return seconds_for([&] {
      ts_tree_edit(tree_.get(), &edit);
      const auto old = parse_text();
      std::uint32_t count = 0;
      std::free(ts_tree_get_changed_ranges(old.get(), tree_.get(), &count));
      const TSNode node = ts_node_named_descendant_for_byte_range(ts_tree_root_node(tree_.get()),
                                                                  narrow(offset - 1), narrow(offset));
      benchmark::DoNotOptimize(ts_node_start_point(node));
      benchmark::DoNotOptimize(ts_node_parent(node));
    });
  }

  ReadingCosts read(const std::string& text) override {
    ReadingCosts costs;
    text_ = text;
    costs.parse = seconds_for([&] { parse_text(); });
    costs.walk = seconds_for([&] {
      std::size_t sum = 0;
      TSTreeCursor cursor = ts_tree_cursor_new(ts_tree_root_node(tree_.get()));
      for (bool more = true; more;) {
        const TSNode node = ts_tree_cursor_current_node(&cursor);
        sum += ts_node_symbol(node) + ts_node_start_byte(node);
        if (ts_tree_cursor_goto_first_child(&cursor)) continue;
        while (more && !ts_tree_cursor_goto_next_sibling(&cursor)) more = ts_tree_cursor_goto_parent(&cursor);
      }
      ts_tree_cursor_delete(&cursor);
      benchmark::DoNotOptimize(sum);
    });
    costs.parse += seconds_for([&] { tree_.reset(); });
    return costs;
  }

 private:
  using OwnedTree = std::unique_ptr<TSTree, void (*)(TSTree*)>;

  // Gives the old tree.
  OwnedTree parse_text() {
    TSTree* const parsed = ts_parser_parse_string(parser_.get(), tree_.get(), text_.data(),
                                                  static_cast<std::uint32_t>(text_.size()));
    return std::exchange(tree_, {parsed, ts_tree_delete});
  }

  std::string text_;
  OwnedTree tree_{nullptr, ts_tree_delete};
  std::unique_ptr<TSParser, void (*)(TSParser*)> parser_{ts_parser_new(), ts_parser_delete};
};

class FlexBison final : public Parser {
 public:
  bool parse(const std::string& text) override {
    std::uint32_t root = 0;
    JsonNode* nodes = json_parse(text.data(), text.size(), &root);
    const bool parsed = nodes != nullptr;
    std::free(nodes);
    return parsed;
  }
};

}  // namespace

std::unique_ptr<Parser> make_tree_sitter(const std::string& grammar) {
  return std::make_unique<TreeSitter>(tree_sitter_language(grammar));
}

std::unique_ptr<Parser> make_flex_bison(const std::string& grammar) {
  if (grammar != "json") throw std::runtime_error("flex and bison have no grammar for " + grammar);
  return std::make_unique<FlexBison>();
}

}  // namespace coppice::bench
