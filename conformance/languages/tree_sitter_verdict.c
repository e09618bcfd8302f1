// Ends with status 0 if tree-sitter parses the C on standard input without an error.
#include <stdio.h>
#include <tree_sitter/api.h>

const TSLanguage* tree_sitter_c(void);

int main(void) {
  char* text = NULL;
  size_t capacity = 0;
  const ssize_t length = getdelim(&text, &capacity, '\0', stdin);
  TSParser* parser = ts_parser_new();
  if (!ts_parser_set_language(parser, tree_sitter_c())) return 2;
  const TSTree* tree = ts_parser_parse_string(parser, NULL, text, length < 0 ? 0 : (uint32_t)length);
  return ts_node_has_error(ts_tree_root_node(tree)) ? 1 : 0;
}
