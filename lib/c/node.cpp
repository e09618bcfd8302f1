// Nodes, cursors and walks.
#include <functional>

#include "c/bridge.hpp"

using namespace coppice::c;
using coppice::Cursor;
using coppice::Node;

namespace {

// The null node answers every question with zeros.
template <typename Question>
auto ask(const coppice_node& node, Question question) {
  using Answer = std::invoke_result_t<Question, const Node&>;
  const std::optional<Node> found = from_c(node);
  return found ? guarded([&] { return std::invoke(question, *found); }) : Answer{};
}

Node required_node(const coppice_node& node) {
  const std::optional<Node> found = from_c(node);
  if (!found) throw std::invalid_argument("a walk cannot start at the null node");
  return *found;
}

coppice::Leaves leaves_from_c(coppice_leaves leaves) {
  return leaves == COPPICE_ALL ? coppice::Leaves::all : coppice::Leaves::named;
}

bool move_cursor(coppice_cursor* cursor, bool (Cursor::*move)()) {
  return guarded([&] { return (required(cursor)->cursor.*move)(); });
}

}  // namespace

bool coppice_node_is_null(coppice_node node) {
  return !from_c(node);
}

bool coppice_node_equal(coppice_node a, coppice_node b) {
  return from_c(a) == from_c(b);
}

size_t coppice_node_id(coppice_node node) {
  return ask(node, &Node::id);
}

coppice_string coppice_node_kind(coppice_node node) {
  return to_c(ask(node, &Node::kind));
}

bool coppice_node_has_kind(coppice_node node, const char* kind) {
  return ask(node, [&](const Node& it) { return it.kind() == required(kind); });
}

coppice_string coppice_node_field(coppice_node node) {
  return to_c(ask(node, &Node::field));
}

uint16_t coppice_node_kind_id(coppice_node node) {
  return ask(node, &Node::kind_id);
}

uint16_t coppice_node_field_id(coppice_node node) {
  return ask(node, &Node::field_id);
}

bool coppice_node_production(coppice_node node, coppice_production* out) {
  return ask(node, [&](const Node& it) {
    const std::optional<coppice::Production> made = it.production();
    if (made)
      *required(out) = {to_c(made->rule), to_c(made->label), to_c(made->text), to_c(made->path),
                        to_c(made->position)};
    return made.has_value();
  });
}

bool coppice_node_is_named(coppice_node node) {
  return ask(node, &Node::is_named);
}

bool coppice_node_is_leaf(coppice_node node) {
  return ask(node, &Node::is_leaf);
}

bool coppice_node_is_ambiguity(coppice_node node) {
  return ask(node, &Node::is_ambiguity);
}

bool coppice_node_is_error(coppice_node node) {
  return ask(node, &Node::is_error);
}

coppice_string coppice_node_missing(coppice_node node) {
  return to_c(ask(node, &Node::missing));
}

coppice_string coppice_node_text(coppice_node node) {
  return to_c(ask(node, &Node::text));
}

size_t coppice_node_start(coppice_node node) {
  return ask(node, &Node::start);
}

size_t coppice_node_end(coppice_node node) {
  return ask(node, &Node::end);
}

coppice_position coppice_node_start_position(coppice_node node) {
  return to_c(ask(node, &Node::start_position));
}

coppice_position coppice_node_end_position(coppice_node node) {
  return to_c(ask(node, &Node::end_position));
}

size_t coppice_node_leading_comments(coppice_node node, coppice_comment* out, size_t capacity) {
  return ask(node, [&](const Node& it) { return list_out(it.leading_comments(), out, capacity); });
}

size_t coppice_node_trailing_comments(coppice_node node, coppice_comment* out, size_t capacity) {
  return ask(node, [&](const Node& it) { return list_out(it.trailing_comments(), out, capacity); });
}

size_t coppice_node_children(coppice_node node, coppice_leaves leaves, coppice_node* out, size_t capacity) {
  return ask(node, [&](const Node& it) {
    return list_out(leaves == COPPICE_ALL ? it.all_children() : it.children(), out, capacity);
  });
}

size_t coppice_node_children_by_field(coppice_node node, const char* field, coppice_node* out,
                                      size_t capacity) {
  return ask(node, [&](const Node& it) { return list_out(it.children(required(field)), out, capacity); });
}

coppice_node coppice_node_child(coppice_node node, const char* field) {
  return to_c(ask(node, [&](const Node& it) { return it.child(required(field)); }));
}

coppice_node coppice_node_child_by_id(coppice_node node, uint16_t field) {
  return to_c(ask(node, [&](const Node& it) { return it.child_by_id(field); }));
}

coppice_node coppice_node_descendant_at(coppice_node node, size_t offset) {
  return to_c(ask(node, [&](const Node& it) { return it.descendant_at(offset); }));
}

coppice_node coppice_node_parent(coppice_node node) {
  return to_c(ask(node, &Node::parent));
}

coppice_node coppice_node_next_sibling(coppice_node node) {
  return to_c(ask(node, &Node::next_sibling));
}

coppice_node coppice_node_previous_sibling(coppice_node node) {
  return to_c(ask(node, &Node::previous_sibling));
}

size_t coppice_node_alternative_count(coppice_node node) {
  return ask(node, &Node::alternatives).size();
}

size_t coppice_node_alternative(coppice_node node, size_t index, coppice_node* out, size_t capacity) {
  return ask(node, [&](const Node& it) {
    const std::vector<std::vector<Node>> runs = it.alternatives();
    if (index >= runs.size()) throw std::out_of_range("the node has no alternative with this index");
    return list_out(runs[index], out, capacity);
  });
}

coppice_cursor* coppice_cursor_new(coppice_node top, coppice_leaves leaves) {
  return guarded([&] {
    const std::optional<Node> node = from_c(top);
    if (!node) throw std::invalid_argument("a cursor cannot start at the null node");
    return new coppice_cursor{Cursor(*node, leaves_from_c(leaves))};
  });
}

void coppice_cursor_free(coppice_cursor* cursor) {
  delete cursor;
}

coppice_node coppice_cursor_node(const coppice_cursor* cursor) {
  return guarded([&] { return to_c(required(cursor)->cursor.node()); });
}

size_t coppice_cursor_depth(const coppice_cursor* cursor) {
  return guarded([&] { return required(cursor)->cursor.depth(); });
}

bool coppice_cursor_to_first_child(coppice_cursor* cursor) {
  return move_cursor(cursor, &Cursor::to_first_child);
}

bool coppice_cursor_to_last_child(coppice_cursor* cursor) {
  return move_cursor(cursor, &Cursor::to_last_child);
}

bool coppice_cursor_to_next_sibling(coppice_cursor* cursor) {
  return move_cursor(cursor, &Cursor::to_next_sibling);
}

bool coppice_cursor_to_previous_sibling(coppice_cursor* cursor) {
  return move_cursor(cursor, &Cursor::to_previous_sibling);
}

bool coppice_cursor_to_parent(coppice_cursor* cursor) {
  return move_cursor(cursor, &Cursor::to_parent);
}

coppice_kinds* coppice_kinds_new(const coppice_grammar* grammar, const char* const* names, size_t count) {
  return guarded([&] {
    std::vector<std::string> list;
    for (size_t i = 0; i < count; ++i) list.emplace_back(required(required(names)[i]));
    return new coppice_kinds{{required(grammar)->grammar, list}};
  });
}

void coppice_kinds_free(coppice_kinds* kinds) {
  delete kinds;
}

bool coppice_kinds_contains(const coppice_kinds* kinds, coppice_node node) {
  return ask(node, [&](const Node& it) { return required(kinds)->kinds.contains(it); });
}

coppice_walk* coppice_walk_new(coppice_node top, coppice_leaves leaves) {
  return guarded(
      [&] { return new coppice_walk{coppice::Descendants(required_node(top), leaves_from_c(leaves))}; });
}

coppice_walk* coppice_walk_new_by_kinds(coppice_node top, const coppice_kinds* kinds) {
  return guarded([&] { return new coppice_walk{{required_node(top), required(kinds)->kinds}}; });
}

void coppice_walk_free(coppice_walk* walk) {
  delete walk;
}

coppice_node coppice_walk_next(coppice_walk* walk) {
  return guarded([&] {
    auto at = required(walk)->nodes.begin();
    if (std::exchange(walk->has_begun, true) && at != walk->nodes.end()) ++at;
    return at != walk->nodes.end() ? to_c(*at) : coppice_node{};
  });
}

bool coppice_walk_skip_children(coppice_walk* walk) {
  return guarded([&] {
    if (required(walk)->has_begun) walk->nodes.skip_children();
    return walk->has_begun;
  });
}
