// Reparsing, unfinished text, search and rewrite.
#include <string>

#include "c/bridge.hpp"

using namespace coppice::c;

coppice_tree* coppice_reparse(const coppice_tree* old, const coppice_edit* edits, size_t count,
                              const coppice_options* options) {
  return guarded([&] {
    std::vector<coppice::Edit> list;
    for (size_t i = 0; i < count; ++i) {
      const coppice_edit& edit = required(edits)[i];
      list.push_back({edit.start, edit.end, std::string(view_of(edit.text.data, edit.text.size))});
    }
    return new coppice_tree{reparse(required(old)->tree, std::move(list), or_defaults(options).parse)};
  });
}

size_t coppice_changed_ranges(const coppice_tree* old, const coppice_tree* edited, coppice_range* out,
                              size_t capacity) {
  return guarded(
      [&] { return list_out(changed_ranges(required(old)->tree, required(edited)->tree), out, capacity); });
}

char* coppice_fragment(const coppice_grammar* grammar, const char* bytes, size_t size, bool anywhere,
                       const coppice_options* options) {
  return guarded([&] {
    const coppice::Fragment fragment =
        succeeded(parse_fragment(required(grammar)->grammar, view_of(bytes, size), {.anywhere = anywhere},
                                 or_defaults(options).parse));
    std::string lines;
    for (const std::string& completion : fragment.completions) lines += completion + '\n';
    return copy_out(lines);
  });
}

char* coppice_suggest(const coppice_grammar* grammar, const char* bytes, size_t size,
                      const coppice_options* options) {
  return guarded([&] {
    const coppice::Suggestions suggestions =
        succeeded(suggest(required(grammar)->grammar, view_of(bytes, size), or_defaults(options).parse));
    std::string lines;
    for (const coppice::Suggestion& suggestion : suggestions.items) lines += to_string(suggestion) + '\n';
    return copy_out(lines);
  });
}

coppice_pattern* coppice_pattern_new(const coppice_grammar* grammar, const char* text, const char* rule) {
  return guarded([&] {
    return new coppice_pattern{{required(grammar)->grammar, required(text), rule != nullptr ? rule : ""}};
  });
}

void coppice_pattern_free(coppice_pattern* pattern) {
  delete pattern;
}

coppice_matches* coppice_search(const coppice_pattern* pattern, const coppice_tree* tree,
                                const coppice_options* options) {
  return guarded([&] {
    coppice::Matches matches =
        succeeded(required(pattern)->pattern.search(required(tree)->tree, or_defaults(options).parse));
    return new coppice_matches{pattern->pattern, std::move(matches)};
  });
}

void coppice_matches_free(coppice_matches* matches) {
  delete matches;
}

size_t coppice_matches_list(const coppice_matches* matches, coppice_found* out, size_t capacity) {
  return guarded([&] { return list_out(required(matches)->matches.items, out, capacity); });
}

size_t coppice_matches_captures(const coppice_matches* matches, size_t index, coppice_found* out,
                                size_t capacity) {
  return guarded([&] {
    const std::vector<coppice::Match>& items = required(matches)->matches.items;
    if (index >= items.size()) throw std::out_of_range("there is no match with this index");
    return list_out(items[index].captures, out, capacity);
  });
}

char* coppice_rewrite(const coppice_pattern* pattern, const char* replacement, const coppice_tree* tree,
                      const coppice_options* options, size_t* size) {
  return guarded([&] {
    const coppice::Rewriter rewriter(required(pattern)->pattern, required(replacement));
    coppice::Rewrite rewrite = succeeded(rewriter.rewrite(required(tree)->tree, or_defaults(options).parse));
    const std::string text = edit_bytes(tree->tree.text(), std::move(rewrite.edits), "UTF-8");
    if (size != nullptr) *size = text.size();
    return copy_out(text);
  });
}
