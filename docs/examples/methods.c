#include <coppice/coppice.h>
#include <stdio.h>

int main(int argc, char** argv) {
  coppice_grammar* java = coppice_grammar_bundled("java", NULL);
  coppice_tree* tree = coppice_parse_file(java, argc > 1 ? argv[1] : "Main.java", NULL);
  const bool ok = coppice_tree_status(tree) == COPPICE_STATUS_OK;
  char* messages = coppice_tree_messages(tree);
  fputs(messages != NULL ? messages : coppice_last_error(), stderr);

  coppice_cursor* cursor = coppice_cursor_new(coppice_tree_root(tree), COPPICE_NAMED);
  for (bool more = ok; more;) {
    const coppice_node node = coppice_cursor_node(cursor);
    if (coppice_node_has_kind(node, "MethodDeclaration")) {
      const coppice_string name = coppice_node_text(coppice_node_child(node, "name"));
      printf("%.*s\n", (int)name.size, name.data);
    }
    if (coppice_cursor_to_first_child(cursor)) continue;
    while (more && !coppice_cursor_to_next_sibling(cursor)) more = coppice_cursor_to_parent(cursor);
  }

  coppice_cursor_free(cursor);
  coppice_free(messages);
  coppice_tree_free(tree);
  coppice_grammar_free(java);
  return ok ? 0 : 1;
}
