#include <tree_sitter/api.h>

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

 private:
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
