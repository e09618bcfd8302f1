/* The C99 API. docs/library.md is its guide, and the C++ headers beside this one say more about each idea.
 *
 * Ownership  Each handle that a function gives is yours, to be freed by the `_free` of its type, which also
 *            takes NULL. A tree keeps its grammar alive, and no function keeps a pointer to an argument.
 *            Nodes, cursors and strings borrow from the handle that they came from.
 * Errors     A function that fails gives NULL, false, 0 or the null node, and coppice_last_error says why.
 *            No exception escapes. A faulty input is no such failure: it gives a tree with diagnostics.
 * Threads    Any number of threads may use a handle through `const` pointers at once.
 * Lists      A function with `out` and `capacity` gives the length of the whole list, and stores as much of
 *            it as fits. `out` may be NULL if `capacity` is 0.
 */
#ifndef COPPICE_H
#define COPPICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "coppice/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ==== Types ==== */

typedef struct coppice_options coppice_options;
typedef struct coppice_grammar coppice_grammar;
typedef struct coppice_tree coppice_tree;
typedef struct coppice_cursor coppice_cursor;
typedef struct coppice_kinds coppice_kinds;
typedef struct coppice_walk coppice_walk;
typedef struct coppice_pattern coppice_pattern;
typedef struct coppice_matches coppice_matches;

/* Not ended by NUL. Print it with "%.*s". */
typedef struct {
  const char* data;
  size_t size;
} coppice_string;

/* A value that points into a tree. All zeros is the null node, which has no text, parent or children. */
typedef struct {
  uint64_t opaque[4];
} coppice_node;

/* Both start at 1. Columns count code points. */
typedef struct {
  size_t line;
  size_t column;
} coppice_position;

typedef struct {
  bool is_error;             /* else a warning */
  coppice_position position; /* line 0 if it is about the file as a whole */
  size_t start;
  size_t end;
  coppice_string path;
  coppice_string message;
  coppice_string excerpt; /* the source line and a caret line */
} coppice_diagnostic;

typedef struct {
  coppice_string kind;
  coppice_string text;
  size_t start;
  size_t end;
} coppice_comment;

/* An entry of a grammar's list of kinds, whose index is its id. */
typedef struct {
  coppice_string name;
  bool is_named;
  bool is_leaf;
  const uint16_t* fields; /* the ids of those that its children can have */
  size_t field_count;
} coppice_kind;

/* The alternative of a rule that made a node. */
typedef struct {
  coppice_string rule;
  coppice_string label; /* empty if it has none */
  coppice_string text;
  coppice_string path;
  coppice_position position;
} coppice_production;

typedef enum { COPPICE_BYTES, COPPICE_CODE_POINTS, COPPICE_UTF16 } coppice_unit;

typedef enum { COPPICE_STATUS_OK, COPPICE_STATUS_AMBIGUOUS, COPPICE_STATUS_ERROR } coppice_status;

/* Later versions may add to these. */
typedef enum {
  COPPICE_FAILURE_NONE,
  COPPICE_FAILURE_SYNTAX,
  COPPICE_FAILURE_ENCODING,
  COPPICE_FAILURE_UNREADABLE,
  COPPICE_FAILURE_INPUT_LIMIT,
  COPPICE_FAILURE_MEMORY_LIMIT,
  COPPICE_FAILURE_WORK_LIMIT,
  COPPICE_FAILURE_CANCELLED,
  COPPICE_FAILURE_VETOED,
  COPPICE_FAILURE_TABLE_LIMIT
} coppice_failure;

typedef enum {
  COPPICE_FORMAT_SEXP,
  COPPICE_FORMAT_STATUS,
  COPPICE_FORMAT_COUNT,
  COPPICE_FORMAT_TREES,
  COPPICE_FORMAT_JSON,
  COPPICE_FORMAT_DOT,
  COPPICE_FORMAT_HTML
} coppice_format;

/* Whether anonymous leaves are among the children. */
typedef enum { COPPICE_NAMED, COPPICE_ALL } coppice_leaves;

/* ==== The library ==== */

COPPICE_API const char* coppice_version(void);
/* Why the last failure on this thread happened, or "". Valid until the next one. */
COPPICE_API const char* coppice_last_error(void);
/* The same with places, if it was about a grammar or a text. */
COPPICE_API size_t coppice_last_diagnostics(coppice_diagnostic* out, size_t capacity);
/* For each `char*` that is not `const`. */
COPPICE_API void coppice_free(void* bytes);

/* ==== Options ====
 * One handle serves for loading, parsing and printing, and NULL stands for the defaults. */

/* Stores the text of the module that `import a/b;` calls "a/b", or gives false to let the search go on. The
 * text is copied at once. */
typedef bool (*coppice_import_resolver)(void* user, const char* name, coppice_string* text);

COPPICE_API coppice_options* coppice_options_new(void);
COPPICE_API void coppice_options_free(coppice_options* options);

COPPICE_API bool coppice_options_add_import_folder(coppice_options* options, const char* folder);
COPPICE_API bool coppice_options_set_import_resolver(coppice_options* options,
                                                     coppice_import_resolver resolver, void* user);
COPPICE_API bool coppice_options_set_start(coppice_options* options, const char* rule);
COPPICE_API bool coppice_options_set_plain(coppice_options* options, bool plain);

COPPICE_API bool coppice_options_set_path(coppice_options* options, const char* name_in_messages);
COPPICE_API bool coppice_options_set_encoding(coppice_options* options, const char* encoding);
COPPICE_API bool coppice_options_set_strict(coppice_options* options, bool strict);
/* Bytes, bytes and steps. 0 leaves a limit as it is. */
COPPICE_API bool coppice_options_set_limits(coppice_options* options, uint64_t input, uint64_t memory,
                                            uint64_t work);
/* Bytes of a grammar's text, and of its parse table. 0 leaves a limit as it is. */
COPPICE_API bool coppice_options_set_grammar_limits(coppice_options* options, uint64_t text, uint64_t table);
/* While this is set, each parse with these options ends soon. Any thread may call it at any time. */
COPPICE_API bool coppice_options_set_cancelled(coppice_options* options, bool cancelled);

/* Whether to print anonymous leaves and comments, and the most lines of COPPICE_FORMAT_TREES. */
COPPICE_API bool coppice_options_set_printing(coppice_options* options, bool all, uint64_t limit);

/* ==== Grammars ==== */

COPPICE_API coppice_grammar* coppice_grammar_bundled(const char* name, const coppice_options* options);
/* A .cop or .copc file. */
COPPICE_API coppice_grammar* coppice_grammar_from_file(const char* path, const coppice_options* options);
COPPICE_API coppice_grammar* coppice_grammar_from_text(const char* text, size_t size,
                                                       const coppice_options* options);
COPPICE_API coppice_grammar* coppice_grammar_from_compiled(const void* bytes, size_t size,
                                                           const coppice_options* options);
/* A grammar that shares the tables, without these alternatives, such as "Stmt.goto". */
COPPICE_API coppice_grammar* coppice_grammar_without(const coppice_grammar* grammar, const char* const* names,
                                                     size_t count);
COPPICE_API void coppice_grammar_free(coppice_grammar* grammar);

/* The bytes of a .copc file. */
COPPICE_API char* coppice_grammar_compile(const coppice_grammar* grammar, size_t* size);
COPPICE_API size_t coppice_grammar_warnings(const coppice_grammar* grammar, coppice_diagnostic* out,
                                            size_t capacity);
COPPICE_API size_t coppice_grammar_kinds(const coppice_grammar* grammar, coppice_string* out,
                                         size_t capacity);
/* By their ids: those kinds, then "ERROR", "MISSING" and "amb", then the anonymous leaves. */
COPPICE_API size_t coppice_grammar_all_kinds(const coppice_grammar* grammar, coppice_kind* out,
                                             size_t capacity);
/* By their ids. The first is empty, and stands for no field. */
COPPICE_API size_t coppice_grammar_fields(const coppice_grammar* grammar, coppice_string* out,
                                          size_t capacity);
/* These fail for a name that the grammar lacks. */
COPPICE_API bool coppice_grammar_kind_id(const coppice_grammar* grammar, const char* name, uint16_t* id);
COPPICE_API bool coppice_grammar_field_id(const coppice_grammar* grammar, const char* name, uint16_t* id);
/* Whether the file has one of the grammar's extensions. */
COPPICE_API bool coppice_grammar_is_for(const coppice_grammar* grammar, const char* path);
COPPICE_API size_t coppice_bundled_names(coppice_string* out, size_t capacity);

/* ==== Trees ====
 * Offsets are bytes of coppice_tree_text, which is UTF-8 whatever the input was. */

COPPICE_API coppice_tree* coppice_parse(const coppice_grammar* grammar, const char* bytes, size_t size,
                                        const coppice_options* options);
COPPICE_API coppice_tree* coppice_parse_file(const coppice_grammar* grammar, const char* path,
                                             const coppice_options* options);
COPPICE_API void coppice_tree_free(coppice_tree* tree);

/* COPPICE_STATUS_ERROR for NULL. */
COPPICE_API coppice_status coppice_tree_status(const coppice_tree* tree);
COPPICE_API coppice_failure coppice_tree_failure(const coppice_tree* tree);
COPPICE_API size_t coppice_tree_diagnostics(const coppice_tree* tree, coppice_diagnostic* out,
                                            size_t capacity);
/* All diagnostics as the command shows them, ended by NUL. */
COPPICE_API char* coppice_tree_messages(const coppice_tree* tree);
/* The null node if there is no tree. */
COPPICE_API coppice_node coppice_tree_root(const coppice_tree* tree);
COPPICE_API size_t coppice_tree_comments(const coppice_tree* tree, coppice_comment* out, size_t capacity);
COPPICE_API coppice_string coppice_tree_text(const coppice_tree* tree);
COPPICE_API coppice_position coppice_tree_position(const coppice_tree* tree, size_t offset);
COPPICE_API size_t coppice_tree_offset(const coppice_tree* tree, coppice_position position);
/* The same two with columns in another unit. */
COPPICE_API coppice_position coppice_tree_position_in(const coppice_tree* tree, coppice_unit unit,
                                                      size_t offset);
COPPICE_API size_t coppice_tree_offset_in(const coppice_tree* tree, coppice_unit unit,
                                          coppice_position position);
/* How many units lie before this offset, and the inverse. */
COPPICE_API size_t coppice_tree_to_units(const coppice_tree* tree, coppice_unit unit, size_t offset);
COPPICE_API size_t coppice_tree_from_units(const coppice_tree* tree, coppice_unit unit, size_t count);
/* That of the input, by a name that ICU knows. */
COPPICE_API coppice_string coppice_tree_encoding(const coppice_tree* tree);
/* Ended by NUL. */
COPPICE_API char* coppice_tree_format(const coppice_tree* tree, coppice_format format,
                                      const coppice_options* options);

/* ==== Nodes ==== */

COPPICE_API bool coppice_node_is_null(coppice_node node);
COPPICE_API bool coppice_node_equal(coppice_node a, coppice_node b);
/* The same for each way to reach a subtree that alternatives share. */
COPPICE_API size_t coppice_node_id(coppice_node node);
COPPICE_API coppice_string coppice_node_kind(coppice_node node);
COPPICE_API bool coppice_node_has_kind(coppice_node node, const char* kind);
COPPICE_API coppice_string coppice_node_field(coppice_node node);
COPPICE_API uint16_t coppice_node_kind_id(coppice_node node);
COPPICE_API uint16_t coppice_node_field_id(coppice_node node);
/* False for a node that no alternative made, such as a leaf. */
COPPICE_API bool coppice_node_production(coppice_node node, coppice_production* out);
COPPICE_API bool coppice_node_is_named(coppice_node node);
COPPICE_API bool coppice_node_is_leaf(coppice_node node);
COPPICE_API bool coppice_node_is_ambiguity(coppice_node node);
/* A leaf of text that recovery skipped. */
COPPICE_API bool coppice_node_is_error(coppice_node node);
/* For a leaf that recovery supplied, what it stands for. Empty for any other node. */
COPPICE_API coppice_string coppice_node_missing(coppice_node node);

COPPICE_API coppice_string coppice_node_text(coppice_node node);
COPPICE_API size_t coppice_node_start(coppice_node node);
COPPICE_API size_t coppice_node_end(coppice_node node);
COPPICE_API coppice_position coppice_node_start_position(coppice_node node);
COPPICE_API coppice_position coppice_node_end_position(coppice_node node);

/* node.hpp says which comments belong to a node. */
COPPICE_API size_t coppice_node_leading_comments(coppice_node node, coppice_comment* out, size_t capacity);
COPPICE_API size_t coppice_node_trailing_comments(coppice_node node, coppice_comment* out, size_t capacity);

COPPICE_API size_t coppice_node_children(coppice_node node, coppice_leaves leaves, coppice_node* out,
                                         size_t capacity);
COPPICE_API size_t coppice_node_children_by_field(coppice_node node, const char* field, coppice_node* out,
                                                  size_t capacity);
/* These give the null node if there is none. */
COPPICE_API coppice_node coppice_node_child(coppice_node node, const char* field);
COPPICE_API coppice_node coppice_node_child_by_id(coppice_node node, uint16_t field);
COPPICE_API coppice_node coppice_node_descendant_at(coppice_node node, size_t offset);
COPPICE_API coppice_node coppice_node_parent(coppice_node node);
COPPICE_API coppice_node coppice_node_next_sibling(coppice_node node);
COPPICE_API coppice_node coppice_node_previous_sibling(coppice_node node);

/* An ambiguity has no children, but two or more runs of nodes that can each stand in its place. */
COPPICE_API size_t coppice_node_alternative_count(coppice_node node);
COPPICE_API size_t coppice_node_alternative(coppice_node node, size_t index, coppice_node* out,
                                            size_t capacity);

/* ==== Cursors ====
 * A cursor stays within the subtree where it starts. A move that is impossible gives false. */

COPPICE_API coppice_cursor* coppice_cursor_new(coppice_node top, coppice_leaves leaves);
COPPICE_API void coppice_cursor_free(coppice_cursor* cursor);
COPPICE_API coppice_node coppice_cursor_node(const coppice_cursor* cursor);
COPPICE_API size_t coppice_cursor_depth(const coppice_cursor* cursor);
COPPICE_API bool coppice_cursor_to_first_child(coppice_cursor* cursor);
COPPICE_API bool coppice_cursor_to_last_child(coppice_cursor* cursor);
COPPICE_API bool coppice_cursor_to_next_sibling(coppice_cursor* cursor);
COPPICE_API bool coppice_cursor_to_previous_sibling(coppice_cursor* cursor);
COPPICE_API bool coppice_cursor_to_parent(coppice_cursor* cursor);

/* ==== Walks ====
 * A node and all below it, in text order. This is the quickest way through a tree. */

/* Each name is a kind, or "Rule.*" for all the kinds of a rule. Fails for one that no node can have. */
COPPICE_API coppice_kinds* coppice_kinds_new(const coppice_grammar* grammar, const char* const* names,
                                             size_t count);
COPPICE_API void coppice_kinds_free(coppice_kinds* kinds);
COPPICE_API bool coppice_kinds_contains(const coppice_kinds* kinds, coppice_node node);

COPPICE_API coppice_walk* coppice_walk_new(coppice_node top, coppice_leaves leaves);
COPPICE_API coppice_walk* coppice_walk_new_by_kinds(coppice_node top, const coppice_kinds* kinds);
COPPICE_API void coppice_walk_free(coppice_walk* walk);
/* The null node after the last. */
COPPICE_API coppice_node coppice_walk_next(coppice_walk* walk);
/* Leaves out what is below the node that was given last. */
COPPICE_API bool coppice_walk_skip_children(coppice_walk* walk);

/* ==== Resolving ambiguities ====
 * resolve.hpp describes the walk. Any callback may be NULL, and none may leave by longjmp. */

#define COPPICE_KEEP_ALL SIZE_MAX

typedef struct {
  const coppice_node* nodes;
  size_t size;
} coppice_alternative;

typedef struct {
  void* user;
  /* False vetoes the node. */
  bool (*enter)(void* user, coppice_node node, uint64_t* state);
  bool (*leave)(void* user, coppice_node node, uint64_t* state, uint64_t before);
  /* An index into `left`, or COPPICE_KEEP_ALL. */
  size_t (*choose)(void* user, coppice_node ambiguity, const coppice_alternative* left, size_t count,
                   uint64_t before);
} coppice_resolver;

COPPICE_API coppice_tree* coppice_resolve(const coppice_tree* tree, const coppice_resolver* resolver,
                                          const coppice_options* options);

/* ==== Editing ==== */

/* The bytes [start, end) of a tree's text. */
typedef struct {
  size_t start;
  size_t end;
} coppice_range;

typedef struct {
  size_t start;
  size_t end;
  coppice_string text; /* UTF-8 */
} coppice_edit;

/* All edits refer to the old text. The old tree stays valid. */
COPPICE_API coppice_tree* coppice_reparse(const coppice_tree* old, const coppice_edit* edits, size_t count,
                                          const coppice_options* options);
/* The ranges of the edited text that are new, or that have another place in the tree. */
COPPICE_API size_t coppice_changed_ranges(const coppice_tree* old, const coppice_tree* edited,
                                          coppice_range* out, size_t capacity);

/* ==== Unfinished text ====
 * These give lines as the command prints them, ended by NUL. */

/* The simplest completions. Fails if the text cannot be part of a valid input. */
COPPICE_API char* coppice_fragment(const coppice_grammar* grammar, const char* bytes, size_t size,
                                   bool anywhere, const coppice_options* options);
/* What may come after an input's beginning. */
COPPICE_API char* coppice_suggest(const coppice_grammar* grammar, const char* bytes, size_t size,
                                  const coppice_options* options);

/* ==== Search and rewrite ==== */

typedef struct {
  coppice_string name; /* a match's kind, or a capture's hole */
  size_t start;
  size_t end;
} coppice_found;

/* `rule` may be NULL for a phrase of any rule. */
COPPICE_API coppice_pattern* coppice_pattern_new(const coppice_grammar* grammar, const char* text,
                                                 const char* rule);
COPPICE_API void coppice_pattern_free(coppice_pattern* pattern);

COPPICE_API coppice_matches* coppice_search(const coppice_pattern* pattern, const coppice_tree* tree,
                                            const coppice_options* options);
/* Only this node and those below it. */
COPPICE_API coppice_matches* coppice_search_below(const coppice_pattern* pattern, coppice_node top,
                                                  const coppice_options* options);
COPPICE_API void coppice_matches_free(coppice_matches* matches);
COPPICE_API size_t coppice_matches_list(const coppice_matches* matches, coppice_found* out, size_t capacity);
COPPICE_API size_t coppice_matches_captures(const coppice_matches* matches, size_t index, coppice_found* out,
                                            size_t capacity);

/* The named nodes of a match, or of its capture with this name. They are valid while the tree lives. */
COPPICE_API size_t coppice_matches_nodes(const coppice_matches* matches, size_t index, const char* capture,
                                         coppice_node* out, size_t capacity);

/* The tree's text with each match replaced, ended by NUL. `size` may be NULL. Fails if a match has to be left
 * alone, since the text would not have the tree that is meant. */
COPPICE_API char* coppice_rewrite(const coppice_pattern* pattern, const char* replacement,
                                  const coppice_tree* tree, const coppice_options* options, size_t* size);
/* The same, but it replaces the matches that it can. `*messages` gets the errors and warnings about the
 * others and about deleted comments, for coppice_free. */
COPPICE_API char* coppice_rewrite_some(const coppice_pattern* pattern, const char* replacement,
                                       const coppice_tree* tree, const coppice_options* options, size_t* size,
                                       char** messages);

#ifdef __cplusplus
}
#endif

#endif
