// A place in a tree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "coppice/layout.hpp"

namespace coppice {

namespace internal {
class Navigator;
struct TreeData;
}  // namespace internal

/// Indexes into `Grammar::all_kinds` and `Grammar::fields`. They hold for one grammar and its selections.
using KindId = std::uint16_t;
using FieldId = std::uint16_t;

/// Its views, like those of a Production, live as long as the grammar.
struct Kind {
  std::string_view name;
  bool is_named = true;
  bool is_leaf = false;
  std::vector<FieldId> fields{};  ///< Those that its children can have.
};

/// The alternative of a rule that made a node.
struct Production {
  std::string_view rule;
  std::string_view label;  ///< Empty if it has none.
  std::string_view text;   ///< As it is written, without the label.
  std::string_view path;   ///< Of its module.
  Position position;
};

/// A named token inside layout. Its views live as long as the tree.
struct Comment {
  std::string_view kind;
  std::string_view text;
  std::size_t start = 0;
  std::size_t end = 0;
};

/// A small value that points into a Tree. It, and each view that it gives, is valid while any copy of that
/// Tree lives. It may be used from any thread. A step to a parent, a child or a sibling takes constant time
/// on average; the first indexes the tree.
class COPPICE_API Node {
 public:
  /// `Rule`, `Rule.label`, a token's name, a literal's text, a set's spelling, or "amb" for an ambiguity.
  [[nodiscard]] std::string_view kind() const;
  /// Empty if it has none.
  [[nodiscard]] std::string_view field() const;
  /// The same as numbers; 0 for no field.
  [[nodiscard]] KindId kind_id() const { return facts_.kind; }
  [[nodiscard]] FieldId field_id() const { return field_; }
  /// None for a leaf, an ambiguity, or a root that holds the nodes of a hidden start rule.
  [[nodiscard]] std::optional<Production> production() const;
  /// False for literals, sets and tokens whose name starts with `_`.
  [[nodiscard]] bool is_named() const { return facts_.is_named; }
  [[nodiscard]] bool is_leaf() const { return facts_.is_leaf; }
  [[nodiscard]] bool is_ambiguity() const;
  /// A leaf of kind "ERROR", which holds text that recovery skipped.
  [[nodiscard]] bool is_error() const;
  /// For an empty leaf of kind "MISSING", which recovery supplied, what it stands for: a name, or a literal
  /// in double quotes. Empty for any other node.
  [[nodiscard]] std::string_view missing() const;

  /// Bytes of the UTF-8 text, without the layout around the node.
  [[nodiscard]] std::size_t start() const { return start_; }
  [[nodiscard]] std::size_t end() const { return end_; }
  [[nodiscard]] Position start_position() const;
  [[nodiscard]] Position end_position() const;
  [[nodiscard]] std::string_view text() const;

  /// A comment that follows code and ends that line *trails* each node that ends with that code. Any other
  /// *leads* each node that begins with the code after it. The first call lists the tree's comments.
  [[nodiscard]] std::vector<Comment> leading_comments() const;
  [[nodiscard]] std::vector<Comment> trailing_comments() const;

  /// The named children, in text order. An ambiguity has none: see `alternatives`.
  [[nodiscard]] std::vector<Node> children() const;
  /// The same with the anonymous leaves.
  [[nodiscard]] std::vector<Node> all_children() const;
  /// The first child with this field, named or not.
  [[nodiscard]] std::optional<Node> child(std::string_view field) const;
  [[nodiscard]] std::optional<Node> child_by_id(FieldId field) const;
  /// All the children with this field, named or not.
  [[nodiscard]] std::vector<Node> children(std::string_view field) const;
  /// The lowest named node, from this one down, that holds the byte at this offset; none if this one does
  /// not. It stops at an ambiguity.
  [[nodiscard]] std::optional<Node> descendant_at(std::size_t offset) const;
  /// The node from which this one was reached; none for the root.
  [[nodiscard]] std::optional<Node> parent() const;
  /// The nearest named siblings.
  [[nodiscard]] std::optional<Node> next_sibling() const;
  [[nodiscard]] std::optional<Node> previous_sibling() const;

  /// For an ambiguity, two or more runs of nodes, with anonymous leaves, that can each stand in its place.
  [[nodiscard]] std::vector<std::vector<Node>> alternatives() const;
  /// Alternatives share subtrees, and with a cyclic grammar a node can be its own descendant. Each way to
  /// reach a subtree gives the same id, so a walk over an ambiguous tree should skip the ids that it has
  /// seen.
  [[nodiscard]] std::size_t id() const { return index_; }

  /// The same node, reached in the same way.
  friend bool operator==(const Node&, const Node&) = default;

 private:
  friend class internal::Navigator;
  friend class Descendants;
  Node() = default;
  // `start` counts only if the entry has no leaf.
  void become(std::uint32_t index, const internal::FlatNode& entry, const internal::TypeFacts* facts,
              std::uint32_t start) {
    index_ = index;
    start_ = entry.start < entry.end ? entry.start : start;
    end_ = entry.start < entry.end ? entry.end : start;
    type_ = entry.type;
    field_ = entry.field;
    facts_ = facts[entry.type];
  }

  const internal::TreeData* tree_ = nullptr;
  std::uint32_t index_ = 0;
  std::uint32_t route_ = 0;
  std::uint32_t start_ = 0;
  std::uint32_t end_ = 0;
  std::uint16_t type_ = 0;
  FieldId field_ = 0;
  internal::TypeFacts facts_;
};

}  // namespace coppice
