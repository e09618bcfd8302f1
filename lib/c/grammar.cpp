#include <string>

#include "c/bridge.hpp"

using namespace coppice::c;
using coppice::Grammar;

coppice_grammar* coppice_grammar_bundled(const char* name, const coppice_options* options) {
  return guarded(
      [&] { return new coppice_grammar{Grammar::bundled(required(name), or_defaults(options).grammar)}; });
}

coppice_grammar* coppice_grammar_from_file(const char* path, const coppice_options* options) {
  return guarded(
      [&] { return new coppice_grammar{Grammar::from_file(required(path), or_defaults(options).grammar)}; });
}

coppice_grammar* coppice_grammar_from_text(const char* text, size_t size, const coppice_options* options) {
  return guarded([&] {
    return new coppice_grammar{Grammar::from_text(view_of(text, size), or_defaults(options).grammar)};
  });
}

coppice_grammar* coppice_grammar_from_compiled(const void* bytes, size_t size,
                                               const coppice_options* options) {
  return guarded([&] {
    return new coppice_grammar{Grammar::from_compiled(view_of(bytes, size), or_defaults(options).grammar)};
  });
}

coppice_grammar* coppice_grammar_without(const coppice_grammar* grammar, const char* const* names,
                                         size_t count) {
  return guarded([&] {
    coppice::Selection selection;
    for (size_t i = 0; i < count; ++i) selection.without.emplace_back(required(required(names)[i]));
    return new coppice_grammar{required(grammar)->grammar.select(selection)};
  });
}

void coppice_grammar_free(coppice_grammar* grammar) {
  delete grammar;
}

char* coppice_grammar_compile(const coppice_grammar* grammar, size_t* size) {
  return guarded([&] {
    const std::string bytes = required(grammar)->grammar.compile();
    *required(size) = bytes.size();
    return copy_out(bytes);
  });
}

size_t coppice_grammar_warnings(const coppice_grammar* grammar, coppice_diagnostic* out, size_t capacity) {
  return guarded([&] { return list_out(required(grammar)->warnings, out, capacity); });
}

size_t coppice_grammar_kinds(const coppice_grammar* grammar, coppice_string* out, size_t capacity) {
  return guarded([&] { return list_out(required(grammar)->grammar.kinds(), out, capacity); });
}

size_t coppice_grammar_all_kinds(const coppice_grammar* grammar, coppice_kind* out, size_t capacity) {
  return guarded([&] { return list_out(required(grammar)->grammar.all_kinds(), out, capacity); });
}

size_t coppice_grammar_fields(const coppice_grammar* grammar, coppice_string* out, size_t capacity) {
  return guarded([&] { return list_out(required(grammar)->grammar.fields(), out, capacity); });
}

bool coppice_grammar_kind_id(const coppice_grammar* grammar, const char* name, uint16_t* id) {
  return guarded([&] {
    *required(id) = required(grammar)->grammar.kind_id(required(name));
    return true;
  });
}

bool coppice_grammar_field_id(const coppice_grammar* grammar, const char* name, uint16_t* id) {
  return guarded([&] {
    *required(id) = required(grammar)->grammar.field_id(required(name));
    return true;
  });
}

bool coppice_grammar_is_for(const coppice_grammar* grammar, const char* path) {
  return guarded([&] { return required(grammar)->grammar.is_for(required(path)); });
}

size_t coppice_bundled_names(coppice_string* out, size_t capacity) {
  return guarded([&] { return list_out(Grammar::bundled_names(), out, capacity); });
}
