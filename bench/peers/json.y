/* The syntax of RFC 8259, building the tree of json_tree.h. */
%code top {
#include <stdlib.h>
#include <string.h>

#include "json_tree.h"
}

%union {
  uint32_t node;
  uint32_t offset;
  struct { uint32_t first, last; } list;
}

%code {
static char* input;
static struct JsonNode* nodes;
static uint32_t node_count, node_capacity, root_node;

static void* checked(void* block) {
  if (block == NULL) abort();
  return block;
}

static inline uint32_t add_node(enum JsonKind kind, uint32_t start, uint32_t end, uint32_t first_child) {
  if (node_count == node_capacity) nodes = checked(realloc(nodes, (node_capacity *= 2) * sizeof *nodes));
  nodes[node_count] = (struct JsonNode){kind, start, end, first_child, 0};
  return node_count++;
}

static void yyerror(const char* message) { (void)message; }

#include "json_scanner.inc"
}

%token <node> STRING SCALAR
%token <offset> '{' '}' '[' ']'
%token INVALID
%type <node> value member
%type <list> members elements

%%

document: value                   { root_node = $1; };

value: STRING
     | SCALAR
     | '{' '}'                    { $$ = add_node(kJsonObject, $1, $2 + 1, 0); }
     | '{' members '}'            { $$ = add_node(kJsonObject, $1, $3 + 1, $2.first); }
     | '[' ']'                    { $$ = add_node(kJsonArray, $1, $2 + 1, 0); }
     | '[' elements ']'           { $$ = add_node(kJsonArray, $1, $3 + 1, $2.first); };

member: STRING ':' value          { nodes[$1].next_sibling = $3;
                                    $$ = add_node(kJsonMember, nodes[$1].start, nodes[$3].end, $1); };

members: member                   { $$.first = $$.last = $1; }
       | members ',' member       { $$.first = $1.first; $$.last = nodes[$1.last].next_sibling = $3; };

elements: value                   { $$.first = $$.last = $1; }
        | elements ',' value      { $$.first = $1.first; $$.last = nodes[$1.last].next_sibling = $3; };

%%

struct JsonNode* json_parse(const char* text, size_t size, uint32_t* root) {
  /* flex scans in place, in a writable buffer that ends in two zero bytes. */
  input = checked(malloc(size + 2));
  memcpy(input, text, size);
  input[size] = input[size + 1] = 0;
  YY_BUFFER_STATE buffer = yy_scan_buffer(input, size + 2);

  /* Room for usual JSON, so that the arena seldom moves. */
  node_capacity = (uint32_t)(size / 8 + 16);
  nodes = checked(malloc(node_capacity * sizeof *nodes));
  node_count = 1;
  const int failed = yyparse();

  yy_delete_buffer(buffer);
  free(input);
  if (failed) {
    free(nodes);
    return NULL;
  }
  *root = root_node;
  return nodes;
}
