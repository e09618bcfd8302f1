#include <variant>

#include "bindings.hpp"

namespace coppice::python {
namespace {

struct OwnedCursor {
  Tree tree;
  Cursor cursor;
};

struct NodeIterator {
  OwnedNode next() {
    auto at = range.begin();
    if (at == range.end()) throw py::stop_iteration();
    const Node node = *at;
    ++at;
    return {tree, node};
  }

  Tree tree;
  Descendants range;
};

struct OwnedProduction {
  Tree tree;
  Production production;
};

template <auto member>
auto ask(const OwnedNode& it) {
  return (it.node.*member)();
}

template <auto member>
auto ask_for_nodes(const OwnedNode& it) {
  return own(it.tree, ask<member>(it));
}

template <auto member>
std::optional<std::string_view> ask_or_none(const OwnedNode& it) {
  const std::string_view text = ask<member>(it);
  return text.empty() ? std::nullopt : std::optional(text);
}

template <auto member>
std::pair<std::size_t, std::size_t> ask_for_position(const OwnedNode& it) {
  const Position position = ask<member>(it);
  return {position.line, position.column};
}

template <auto member>
bool move(OwnedCursor& it) {
  return (it.cursor.*member)();
}

Leaves leaves_for(bool all) {
  return all ? Leaves::all : Leaves::named;
}

using KindNames = std::variant<std::string, std::vector<std::string>>;

NodeIterator descendants(const OwnedNode& it, const std::optional<KindNames>& names, bool all) {
  if (!names) return {it.tree, Descendants(it.node, leaves_for(all))};
  const auto* const one = std::get_if<std::string>(&*names);
  const Kinds kinds(*it.tree.grammar(), one != nullptr ? std::vector{*one} : std::get<1>(*names),
                    leaves_for(all));
  return {it.tree, Descendants(it.node, kinds)};
}

void bind_productions(py::module_& module) {
  py::class_<OwnedProduction>(module, "Production", "The alternative of a rule that made a node.")
      .def_property_readonly("rule", [](const OwnedProduction& it) { return it.production.rule; })
      .def_property_readonly("label",
                             [](const OwnedProduction& it) {
                               return it.production.label.empty() ? std::nullopt
                                                                  : std::optional(it.production.label);
                             })
      .def_property_readonly("text", [](const OwnedProduction& it) { return it.production.text; })
      .def_property_readonly("path", [](const OwnedProduction& it) { return to_str(it.production.path); })
      .def_property_readonly("position", [](const OwnedProduction& it) {
        return std::pair(it.production.position.line, it.production.position.column);
      });
}

}  // namespace

std::vector<OwnedNode> own(const Tree& tree, const std::vector<Node>& nodes) {
  std::vector<OwnedNode> owned;
  owned.reserve(nodes.size());
  for (const Node& node : nodes) owned.push_back({tree, node});
  return owned;
}

std::optional<OwnedNode> own(const Tree& tree, const std::optional<Node>& node) {
  return node ? std::optional(OwnedNode{tree, *node}) : std::nullopt;
}

std::vector<std::vector<OwnedNode>> own(const Tree& tree, const std::vector<std::vector<Node>>& runs) {
  std::vector<std::vector<OwnedNode>> owned;
  for (const std::vector<Node>& run : runs) owned.push_back(own(tree, run));
  return owned;
}

void bind_nodes(py::module_& module) {
  bind_productions(module);
  py::class_<NodeIterator>(module, "_NodeIterator")
      .def("__iter__", [](py::object self) { return self; })
      .def("__next__", &NodeIterator::next);

  py::class_<OwnedNode>(module, "Node", "A place in a tree, which it keeps alive.")
      .def_property_readonly("tree", [](const OwnedNode& it) { return it.tree; })
      .def_property_readonly("kind", ask<&Node::kind>)
      .def_property_readonly("kind_id", ask<&Node::kind_id>)
      .def_property_readonly("field_id", ask<&Node::field_id>)
      .def_property_readonly("production",
                             [](const OwnedNode& it) {
                               const std::optional<Production> made = it.node.production();
                               return made ? std::optional(OwnedProduction{it.tree, *made}) : std::nullopt;
                             })
      .def_property_readonly("leading_comments", ask_for_nodes<&Node::leading_comments>)
      .def_property_readonly("trailing_comments", ask_for_nodes<&Node::trailing_comments>)
      .def_property_readonly("is_named", ask<&Node::is_named>)
      .def_property_readonly("is_leaf", ask<&Node::is_leaf>)
      .def_property_readonly("is_ambiguity", ask<&Node::is_ambiguity>)
      .def_property_readonly("is_error", ask<&Node::is_error>)
      .def_property_readonly("start", ask<&Node::start>)
      .def_property_readonly("end", ask<&Node::end>)
      .def_property_readonly("text", ask<&Node::text>)
      .def_property_readonly("id", ask<&Node::id>)
      .def_property_readonly("field", ask_or_none<&Node::field>)
      .def_property_readonly("missing", ask_or_none<&Node::missing>)
      .def_property_readonly("start_position", ask_for_position<&Node::start_position>)
      .def_property_readonly("end_position", ask_for_position<&Node::end_position>)
      .def_property_readonly("all_children", ask_for_nodes<&Node::all_children>)
      .def_property_readonly("parent", ask_for_nodes<&Node::parent>)
      .def_property_readonly("next_sibling", ask_for_nodes<&Node::next_sibling>)
      .def_property_readonly("previous_sibling", ask_for_nodes<&Node::previous_sibling>)
      .def_property_readonly("alternatives", ask_for_nodes<&Node::alternatives>)
      .def_property_readonly("children", [](const OwnedNode& it) { return own(it.tree, it.node.children()); })
      .def(
          "child",
          [](const OwnedNode& it, std::string_view field) { return own(it.tree, it.node.child(field)); },
          "field"_a)
      .def(
          "child",
          [](const OwnedNode& it, FieldId field) { return own(it.tree, it.node.child_by_id(field)); },
          "field"_a)
      .def(
          "children_by_field",
          [](const OwnedNode& it, std::string_view field) { return own(it.tree, it.node.children(field)); },
          "field"_a)
      .def(
          "descendant_at",
          [](const OwnedNode& it, std::size_t offset) { return own(it.tree, it.node.descendant_at(offset)); },
          "offset"_a)
      .def("descendants", descendants, "kind"_a = py::none(), py::kw_only(), "all"_a = false,
           "This node and all below it in text order, or just those of some kinds or rules.")
      .def(
          "__eq__", [](const OwnedNode& a, const OwnedNode& b) { return a.node == b.node; },
          py::is_operator())
      .def("__hash__", ask<&Node::id>)
      .def("__repr__", [](const OwnedNode& it) {
        return py::str("<Node {} {}..{}>").format(it.node.kind(), it.node.start(), it.node.end());
      });

  py::class_<OwnedCursor>(module, "Cursor", "Moves within a subtree. A move that is impossible gives False.")
      .def(py::init([](const OwnedNode& top, bool all) {
             return OwnedCursor{top.tree, Cursor(top.node, leaves_for(all))};
           }),
           "top"_a, py::kw_only(), "all"_a = false)
      .def_property_readonly("node",
                             [](const OwnedCursor& it) {
                               return OwnedNode{it.tree, it.cursor.node()};
                             })
      .def_property_readonly("depth", [](const OwnedCursor& it) { return it.cursor.depth(); })
      .def("to_first_child", move<&Cursor::to_first_child>)
      .def("to_last_child", move<&Cursor::to_last_child>)
      .def("to_next_sibling", move<&Cursor::to_next_sibling>)
      .def("to_previous_sibling", move<&Cursor::to_previous_sibling>)
      .def("to_parent", move<&Cursor::to_parent>);
}

}  // namespace coppice::python
