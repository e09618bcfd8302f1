#include "forest/comments.hpp"

#include "forest/walker.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

std::vector<FlatNode> leaves_of_first_derivation(const FlatTree& tree, const Vocabulary& vocabulary) {
  std::vector<FlatNode> leaves;
  Choices choices(tree);
  Walker walker(tree, vocabulary, {.anonymous_leaves = true, .choices = &choices});
  for (WalkStep step; walker.next(step);) {
    if (step.kind == WalkStep::Kind::leaf)
      leaves.push_back({step.type, 0, step.span.start, step.span.end, 0});
  }
  return leaves;
}

// Goes from one place where a comment might begin to the next, so most layout is not read again.
std::vector<NamedToken> comments_between(std::span<const FlatNode> nodes, const Lowered& grammar,
                                         std::string_view text, CommentFinder& finder) {
  std::vector<NamedToken> comments;
  std::uint32_t layout = grammar.first_layout;
  std::size_t next = 0;
  std::size_t looked_at = 0;
  for (std::uint32_t at = finder.next_possible(text, 0); at < text.size();) {
    while (next < nodes.size() && (nodes[next].end <= at || !has_leaf(nodes[next]))) ++next;
    const bool is_last = next == nodes.size();
    if (is_last || at < nodes[next].start) {
      std::uint32_t start = 0;
      for (std::size_t i = next; i-- > looked_at;) {
        if (nodes[i].size != 0 || !has_leaf(nodes[i])) continue;
        start = std::max(start, nodes[i].end);
        if (nodes[i].type == kErrorType) continue;
        layout = grammar.vocabulary.types[nodes[i].type].layout;
        break;
      }
      looked_at = next;
      finder.list(layout, start, is_last ? size32(text) : nodes[next].start, comments);
    }
    at = is_last ? size32(text) : finder.next_possible(text, nodes[next].end);
  }
  return comments;
}

}  // namespace

std::vector<FlatNode> find_comments(const Lowered& grammar, const FlatTree& tree, std::string_view text,
                                    CommentFinder& finder) {
  std::vector<FlatNode> leaves;
  if (tree.has_references) leaves = leaves_of_first_derivation(tree, grammar.vocabulary);
  const std::vector<NamedToken> found = comments_between(
      tree.has_references ? std::span<const FlatNode>(leaves) : std::span(tree.nodes), grammar, text, finder);
  std::vector<FlatNode> comments;
  comments.reserve(found.size());
  for (const auto [type, start, end] : found)
    comments.push_back({static_cast<std::uint16_t>(type), 0, start, end, 0});
  return comments;
}

}  // namespace coppice::internal
