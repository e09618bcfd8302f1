#include <sstream>
#include <string>

#include "c/bridge.hpp"

using namespace coppice::c;

// Each pair of enumerations is in the same order.
static_assert(static_cast<int>(coppice::Status::error) == COPPICE_STATUS_ERROR);
static_assert(static_cast<int>(coppice::Failure::table_limit) == COPPICE_FAILURE_TABLE_LIMIT);
static_assert(static_cast<int>(coppice::Format::html) == COPPICE_FORMAT_HTML);
static_assert(static_cast<int>(coppice::Unit::utf16) == COPPICE_UTF16);

namespace {

coppice::Unit unit_from_c(coppice_unit unit) {
  if (static_cast<unsigned>(unit) > COPPICE_UTF16) throw std::invalid_argument("there is no such unit");
  return static_cast<coppice::Unit>(unit);
}

}  // namespace

coppice_tree* coppice_parse(const coppice_grammar* grammar, const char* bytes, size_t size,
                            const coppice_options* options) {
  return guarded([&] {
    return new coppice_tree{
        required(grammar)->grammar.parse(view_of(bytes, size), or_defaults(options).parse)};
  });
}

coppice_tree* coppice_parse_file(const coppice_grammar* grammar, const char* path,
                                 const coppice_options* options) {
  return guarded([&] {
    return new coppice_tree{
        required(grammar)->grammar.parse_file(required(path), or_defaults(options).parse)};
  });
}

void coppice_tree_free(coppice_tree* tree) {
  delete tree;
}

coppice_status coppice_tree_status(const coppice_tree* tree) {
  return tree == nullptr ? COPPICE_STATUS_ERROR : static_cast<coppice_status>(tree->tree.status());
}

coppice_failure coppice_tree_failure(const coppice_tree* tree) {
  return guarded([&] { return static_cast<coppice_failure>(required(tree)->tree.failure()); },
                 COPPICE_FAILURE_UNREADABLE);
}

size_t coppice_tree_diagnostics(const coppice_tree* tree, coppice_diagnostic* out, size_t capacity) {
  return guarded([&] { return list_out(required(tree)->tree.diagnostics(), out, capacity); });
}

char* coppice_tree_messages(const coppice_tree* tree) {
  return guarded([&] {
    std::string text;
    for (const coppice::Diagnostic& diagnostic : required(tree)->tree.diagnostics())
      text += to_string(diagnostic);
    return copy_out(text);
  });
}

coppice_node coppice_tree_root(const coppice_tree* tree) {
  return guarded([&] { return to_c(required(tree)->tree.root()); });
}

size_t coppice_tree_comments(const coppice_tree* tree, coppice_comment* out, size_t capacity) {
  return guarded([&] { return list_out(required(tree)->tree.comments(), out, capacity); });
}

coppice_string coppice_tree_text(const coppice_tree* tree) {
  return guarded([&] { return to_c(required(tree)->tree.text()); }, coppice_string{"", 0});
}

coppice_position coppice_tree_position(const coppice_tree* tree, size_t offset) {
  return guarded([&] { return to_c(required(tree)->tree.position(offset)); });
}

size_t coppice_tree_offset(const coppice_tree* tree, coppice_position position) {
  return guarded([&] { return required(tree)->tree.offset({position.line, position.column}); });
}

coppice_position coppice_tree_position_in(const coppice_tree* tree, coppice_unit unit, size_t offset) {
  return guarded([&] { return to_c(required(tree)->tree.position_in(unit_from_c(unit), offset)); });
}

size_t coppice_tree_offset_in(const coppice_tree* tree, coppice_unit unit, coppice_position position) {
  return guarded([&] {
    return required(tree)->tree.offset_in(unit_from_c(unit), {position.line, position.column});
  });
}

size_t coppice_tree_to_units(const coppice_tree* tree, coppice_unit unit, size_t offset) {
  return guarded([&] { return required(tree)->tree.to_units(unit_from_c(unit), offset); });
}

size_t coppice_tree_from_units(const coppice_tree* tree, coppice_unit unit, size_t count) {
  return guarded([&] { return required(tree)->tree.from_units(unit_from_c(unit), count); });
}

coppice_string coppice_tree_encoding(const coppice_tree* tree) {
  return guarded([&] { return to_c(required(tree)->tree.encoding()); }, coppice_string{"", 0});
}

char* coppice_tree_format(const coppice_tree* tree, coppice_format format, const coppice_options* options) {
  return guarded([&] {
    std::ostringstream out;
    required(tree)->tree.write(out, static_cast<coppice::Format>(format), or_defaults(options).write);
    if (!out) throw std::bad_alloc();
    return copy_out(out.view());
  });
}
