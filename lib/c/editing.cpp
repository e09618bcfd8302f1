// Reparsing, unfinished text, search and rewrite.
#include <memory>
#include <string>

#include "c/bridge.hpp"

using namespace coppice::c;

namespace {

const coppice::Match& match_at(const coppice_matches* matches, size_t index) {
  const std::vector<coppice::Match>& items = required(matches)->matches.items;
  if (index >= items.size()) throw std::out_of_range("there is no match with this index");
  return items[index];
}

}  // namespace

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

coppice_matches* coppice_search_below(const coppice_pattern* pattern, coppice_node top,
                                      const coppice_options* options) {
  return guarded([&] {
    const std::optional<coppice::Node> node = from_c(top);
    if (!node) throw std::invalid_argument("a search cannot start at the null node");
    coppice::Matches matches =
        succeeded(required(pattern)->pattern.search(*node, or_defaults(options).parse));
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
  return guarded([&] { return list_out(match_at(matches, index).captures, out, capacity); });
}

size_t coppice_matches_nodes(const coppice_matches* matches, size_t index, const char* capture,
                             coppice_node* out, size_t capacity) {
  return guarded([&] {
    const coppice::Match& match = match_at(matches, index);
    if (capture == nullptr) return list_out(match.nodes, out, capacity);
    const auto found = std::ranges::find(match.captures, capture, &coppice::Capture::name);
    if (found == match.captures.end()) throw std::out_of_range("there is no capture with this name");
    return list_out(found->nodes, out, capacity);
  });
}

char* coppice_rewrite(const coppice_pattern* pattern, const char* replacement, const coppice_tree* tree,
                      const coppice_options* options, size_t* size) {
  return coppice_rewrite_some(pattern, replacement, tree, options, size, nullptr);
}

char* coppice_rewrite_some(const coppice_pattern* pattern, const char* replacement, const coppice_tree* tree,
                           const coppice_options* options, size_t* size, char** messages) {
  return guarded([&] {
    const coppice::Rewriter rewriter(required(pattern)->pattern, required(replacement));
    coppice::Rewrite rewrite = rewriter.rewrite(required(tree)->tree, or_defaults(options).parse);
    if (rewrite.left_alone > 0)
      rewrite.failure = messages == nullptr ? coppice::Failure::syntax : coppice::Failure::none;
    rewrite = succeeded(std::move(rewrite));
    const std::string text = edit_bytes(tree->tree.text(), std::move(rewrite.edits), "UTF-8");
    std::string lines;
    for (const coppice::Diagnostic& diagnostic : rewrite.diagnostics) lines += to_string(diagnostic);
    std::unique_ptr<char, decltype(&coppice_free)> result(copy_out(text), coppice_free);
    if (messages != nullptr) *messages = copy_out(lines);
    if (size != nullptr) *size = text.size();
    return result.release();
  });
}
