// A place in a tree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"

namespace coppice {

namespace internal {
class Navigator;
struct TreeData;
}  // namespace internal

/// A small value that points into a Tree. It, and each view that it gives, is valid while any copy of that
/// Tree lives. It may be used from any thread.
class COPPICE_API Node {
 public:
  /// `Rule`, `Rule.label`, a token's name, a literal's text, a set's spelling, or "amb" for an ambiguity.
  [[nodiscard]] std::string_view kind() const;
  /// Empty if it has none.
  [[nodiscard]] std::string_view field() const;
  /// False for literals, sets and tokens whose name starts with `_`.
  [[nodiscard]] bool is_named() const;
  [[nodiscard]] bool is_leaf() const;
  [[nodiscard]] bool is_ambiguity() const;
  /// A leaf of kind "ERROR", which holds text that recovery skipped.
  [[nodiscard]] bool is_error() const;
  /// For an empty leaf of kind "MISSING", which recovery supplied, what it stands for: a name, or a literal
  /// in double quotes. Empty for any other node.
  [[nodiscard]] std::string_view missing() const;

  /// Bytes of the UTF-8 text, without the layout around the node.
  [[nodiscard]] std::size_t start() const;
  [[nodiscard]] std::size_t end() const;
  [[nodiscard]] Position start_position() const;
  [[nodiscard]] Position end_position() const;
  [[nodiscard]] std::string_view text() const;

  /// The named children, in text order. An ambiguity has none: see `alternatives`.
  [[nodiscard]] std::vector<Node> children() const;
  /// The same with the anonymous leaves.
  [[nodiscard]] std::vector<Node> all_children() const;
  /// The first child with this field, named or not.
  [[nodiscard]] std::optional<Node> child(std::string_view field) const;
  /// All the children with this field, named or not.
  [[nodiscard]] std::vector<Node> children(std::string_view field) const;
  /// The lowest named node, from this one down, that holds the byte at this offset; none if this one does
  /// not. It stops at an ambiguity.
  [[nodiscard]] std::optional<Node> descendant_at(std::size_t offset) const;
  /// The node from which this one was reached; none for the root. The first call indexes the tree.
  [[nodiscard]] std::optional<Node> parent() const;
  /// The nearest named siblings. Each call lists all the siblings, so go through many with a Cursor.
  [[nodiscard]] std::optional<Node> next_sibling() const;
  [[nodiscard]] std::optional<Node> previous_sibling() const;

  /// For an ambiguity, two or more runs of nodes, with anonymous leaves, that can each stand in its place.
  [[nodiscard]] std::vector<std::vector<Node>> alternatives() const;
  /// Alternatives share subtrees, and with a cyclic grammar a node can be its own descendant. Each way to
  /// reach a subtree gives the same id, so a walk over an ambiguous tree should skip the ids that it has
  /// seen.
  [[nodiscard]] std::size_t id() const;

  /// The same node, reached in the same way.
  friend bool operator==(const Node&, const Node&) = default;

 private:
  friend class internal::Navigator;
  Node() = default;

  const internal::TreeData* tree_ = nullptr;
  std::uint32_t index_ = 0;
  std::uint32_t route_ = 0;
  std::uint32_t start_ = 0;
  std::uint32_t field_ = 0;
};

}  // namespace coppice
