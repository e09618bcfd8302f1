/* A JSON parser of the classic kind, flex -Cf with bison, that builds a whole tree in one arena. */
#ifndef COPPICE_BENCH_JSON_TREE_H
#define COPPICE_BENCH_JSON_TREE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum JsonKind {
  kJsonObject,
  kJsonMember,
  kJsonArray,
  kJsonString,
  kJsonNumber,
  kJsonTrue,
  kJsonFalse,
  kJsonNull
};

/* 20 bytes. Links are indices into the arena, where 0 is no node. Punctuation has no node. */
struct JsonNode {
  uint32_t kind;
  uint32_t start;
  uint32_t end;
  uint32_t first_child;
  uint32_t next_sibling;
};

/* Returns the arena, for the caller to free, and sets `root`; or NULL after a syntax error. Not reentrant,
   since flex and bison are quickest with global state. */
struct JsonNode* json_parse(const char* text, size_t size, uint32_t* root);

#ifdef __cplusplus
}
#endif

#endif
