#include "reference/tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace coppice::reference {
namespace {

Tree make_node(const std::string& kind, const std::string& field, std::vector<Tree> children) {
  Tree node{kind, field, false, 0, 0, std::move(children)};
  for (const Tree& child : node.children) {
    if (child.start == child.end) continue;
    if (node.start == node.end) node.start = child.start;
    node.end = child.end;
  }
  return node;
}

void add_children(const Derivation& derivation, const std::string& field,
                  const std::vector<std::size_t>& offsets, std::vector<Tree>& siblings) {
  const Way& way = *derivation.way;
  const Item& item = *way.item;
  if (item.kind == Item::Kind::leaf) {
    siblings.push_back({item.name, field, true, offsets[way.start], offsets[way.end], {}});
  } else if (item.kind == Item::Kind::rule && !item.rule->alternatives[way.choice].node_kind.empty()) {
    std::vector<Tree> children;
    add_children(*derivation.parts.front(), "", offsets, children);
    siblings.push_back(make_node(item.rule->alternatives[way.choice].node_kind, field, std::move(children)));
  } else {
    for (const auto& part : derivation.parts) {
      add_children(*part, item.kind == Item::Kind::field ? item.name : field, offsets, siblings);
    }
  }
}

void place_empty_nodes(Tree& parent, std::size_t& last_leaf_end) {
  if (parent.leaf) last_leaf_end = parent.end;
  for (Tree& child : parent.children) {
    if (child.start == child.end)
      child.start = child.end = std::clamp(last_leaf_end, parent.start, parent.end);
    place_empty_nodes(child, last_leaf_end);
  }
}

std::string json_string(std::string_view text) {
  constexpr std::string_view kEscaped = "\"\\\n\r\t\f\b";
  std::string result = "\"";
  for (const char c : text) {
    if (const std::size_t index = kEscaped.find(c); index != std::string_view::npos) {
      result += {'\\', "\"\\nrtfb"[index]};
    } else if (static_cast<unsigned char>(c) < ' ') {
      result += fmt::format("\\u{:04x}", int{c});
    } else {
      result += c;
    }
  }
  return result + '"';
}

}  // namespace

Tree build_tree(const Derivation& derivation, const std::string& start_name,
                const std::vector<std::size_t>& offsets) {
  std::vector<Tree> given;
  add_children(derivation, "", offsets, given);
  const bool is_one_node = given.size() == 1 && !given.front().kind.empty();
  Tree root = is_one_node ? std::move(given.front()) : make_node(start_name, "", std::move(given));
  root.field.clear();
  std::size_t last_leaf_end = 0;
  place_empty_nodes(root, last_leaf_end);
  return root;
}

std::string to_sexp(const Tree& tree, std::string_view text, bool spans) {
  std::string result = (tree.field.empty() ? "(" : tree.field + ": (") + tree.kind;
  if (spans) result += fmt::format("@{}-{}", tree.start, tree.end);
  if (tree.leaf) result += " " + json_string(text.substr(tree.start, tree.end - tree.start));
  for (const Tree& child : tree.children) {
    if (spans || !child.kind.empty()) result += " " + to_sexp(child, text, spans);
  }
  return result + ")";
}

}  // namespace coppice::reference
