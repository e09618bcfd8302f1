// What a hole can take of a tree, and when two holes have taken the same.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "forest/sharing.hpp"
#include "search/kinds.hpp"
#include "support/budget.hpp"

namespace coppice::internal {

// Spans leave out a line break that a phrase ends in.
struct Captured {
  TextSpan span{};
  std::uint32_t first_node = 0;  // in FoundMatch::nodes
  std::uint32_t end_node = 0;
  // The pattern's token on that side of the hole is a leaf of the captured node, and lies outside `span`.
  bool shares_before = false;
  bool shares_after = false;
};

// Nodes are indexes into the tree's array.
class Captures {
 public:
  using Nodes = std::span<const std::uint32_t>;

  Captures(const Kinds& kinds, const FlatTree& tree, std::string_view text, Budget& budget)
      : kinds_(kinds), tree_(tree), text_(text), budget_(budget) {}

  [[nodiscard]] std::string_view text_of(const FlatNode& node) const {
    return has_leaf(node) ? text_.substr(node.start, node.end - node.start) : "";
  }

  // Whether it is named, and in some reading one of these kinds or a wrapper of one. No kinds mean any.
  bool can_be(std::uint32_t index, const BitSet& wanted);
  // As trees, without wrappers and last separators. Ambiguities go by their text.
  bool are_equal(Nodes a, Nodes b);

  // Appends those that a user is given to `out`. Without a leaf, the capture sits at `place`.
  Captured note(Nodes nodes, std::uint32_t place, std::vector<std::uint32_t>& out) const;
  // For the capture that was noted last: a list hole holds the items of a list, and not the node around them.
  void open_list(Captured& capture, std::vector<std::uint32_t>& out) const;

 private:
  [[nodiscard]] bool is_item(std::uint32_t index) const;
  [[nodiscard]] std::uint32_t only_child(std::uint32_t index) const;
  std::vector<std::uint32_t> readings(std::uint32_t ambiguity);
  void append_compared_children(std::uint32_t index, std::vector<std::uint32_t>& out) const;
  [[nodiscard]] std::uint32_t end_of_last_word(std::uint32_t index) const;

  const Kinds& kinds_;
  const FlatTree& tree_;
  std::string_view text_;
  Budget& budget_;
};

}  // namespace coppice::internal
