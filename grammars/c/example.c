// Counts the words of its input in a binary search tree.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 63 };

typedef struct Node Node;
struct Node {
  Node *children[2];
  unsigned long count;
  char word[];
};

static Node *add(Node *node, const char *word) {
  if (node == NULL) {
    node = (Node *)calloc(1, sizeof(Node) + strlen(word) + 1);
    if (!node) exit(EXIT_FAILURE);
    strcpy(node->word, word);
  }
  const int order = strcmp(word, node->word);
  if (order == 0) {
    node->count++;
  } else {
    Node **child = &node->children[order > 0];
    *child = add(*child, word);
  }
  return node;
}

static void walk(const Node *node, void (*visit)(const Node *)) {
  for (; node; node = node->children[1]) {
    walk(node->children[0], visit);
    visit(node);
  }
}

static void print(const Node *node) { printf("%7lu %s\n", node->count, node->word); }

int main(void) {
  Node *root = NULL;
  char word[LONGEST_WORD + 1];
  size_t length = 0;
  int c;
  do {
    c = getchar();
    if (isalpha(c) && length < LONGEST_WORD) {
      word[length++] = (char)tolower(c);
    } else if (!isalpha(c) && length > 0) {
      word[length] = '\0';
      root = add(root, word);
      length = 0;
    }
  } while (c != EOF);
  walk(root, print);
  return 0;
}
