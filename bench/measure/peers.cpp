#include <tree_sitter/api.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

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
  double insert_letter(std::size_t offset) override {
    text_.insert(offset, 1, kInsertedLetter);
    const auto at = static_cast<std::uint32_t>(offset);
    const std::string_view before(text_.data(), offset);
    const TSPoint point{static_cast<std::uint32_t>(std::ranges::count(before, '\n')),
                        static_cast<std::uint32_t>(offset - (before.rfind('\n') + 1))};
    const TSInputEdit edit{at, at, at + 1, point, point, {point.row, point.column + 1}};
    return seconds_for([&] {
      ts_tree_edit(tree_.get(), &edit);
      parse_text();
    });
  }

 private:
  void parse_text() {
    tree_.reset(ts_parser_parse_string(parser_.get(), tree_.get(), text_.data(),
                                       static_cast<std::uint32_t>(text_.size())));
  }

  std::string text_;
  std::unique_ptr<TSTree, void (*)(TSTree*)> tree_{nullptr, ts_tree_delete};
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
