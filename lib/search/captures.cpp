#include "search/captures.hpp"

#include <algorithm>
#include <array>

#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {

bool Captures::can_be(std::uint32_t index, const BitSet& wanted) {
  const auto is_wanted = [&](std::uint32_t node) {
    return wanted.contains(kinds_.of(tree_.nodes[node].type));
  };
  if (!kinds_.is_named(tree_.nodes[index].type)) return false;
  if (tree_.nodes[index].type == kAmbiguityType && !wanted.empty())
    return std::ranges::any_of(readings(index), is_wanted);
  while (!wanted.empty() && !is_wanted(index)) {
    if (only_child(index) == index) return false;
    index = only_child(index);
  }
  return true;
}

// The node itself, unless it only wraps another.
std::uint32_t Captures::only_child(std::uint32_t index) const {
  const FlatNode& node = tree_.nodes[index];
  const bool wraps = node.type >= kRootType && node.size > 0 && tree_.nodes[index - 1].size + 1 == node.size;
  return wraps && tree_.nodes[index - 1].type > kRootType && kinds_.is_named(tree_.nodes[index - 1].type)
             ? index - 1
             : index;
}

// The nodes that each stand alone for an ambiguity.
std::vector<std::uint32_t> Captures::readings(std::uint32_t ambiguity) {
  std::vector<std::uint32_t> nodes;
  std::vector<std::uint32_t> open{ambiguity};
  for (std::size_t next = 0; next < open.size(); ++next) {
    for_each_sibling(tree_, siblings_under(tree_, open[next]), [&](std::uint32_t reading) {
      budget_.spend(open.size());
      std::vector<std::uint32_t> run;
      kinds_.list_children(tree_, text_, reading, run);
      if (run.size() != 1 || std::ranges::find(open, run[0]) != open.end()) return;
      (tree_.nodes[run[0]].type == kAmbiguityType ? open : nodes).push_back(run[0]);
    });
  }
  return nodes;
}

bool Captures::are_equal(Nodes a, Nodes b) {
  std::array sides{std::vector(a.begin(), a.end()), std::vector(b.begin(), b.end())};
  while (sides[0].size() == sides[1].size() && !sides[0].empty()) {
    budget_.spend(1);
    std::array<const FlatNode*, 2> pair{};
    for (std::size_t side = 0; side < 2; ++side) {
      std::uint32_t index = sides[side].back();
      sides[side].pop_back();
      while (only_child(index) != index) index = only_child(index);
      pair[side] = &tree_.nodes[index];
      if (pair[side]->type != kAmbiguityType) append_compared_children(index, sides[side]);
    }
    const std::uint32_t kind = kinds_.of(pair[0]->type);
    const bool goes_by_text = kind == kAmbiguityType || (kinds_.is_leaf(kind) && !kinds_.is_literal(kind));
    if (kind != kinds_.of(pair[1]->type) || (goes_by_text && text_of(*pair[0]) != text_of(*pair[1])))
      return false;
  }
  return sides[0].size() == sides[1].size();
}

void Captures::append_compared_children(std::uint32_t index, std::vector<std::uint32_t>& out) const {
  const std::size_t first = out.size();
  kinds_.list_children(tree_, text_, index, out);
  for (std::size_t i = out.size(); i-- > first && !kinds_.is_named(tree_.nodes[out[i]].type);) {
    if (kinds_.separates(kinds_.of(tree_.nodes[out[i]].type), kinds_.of(tree_.nodes[index].type)))
      out.erase(out.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

// Layout, and so a comment, may come between a phrase's last word and the line break that it ends in.
std::uint32_t Captures::end_of_last_word(std::uint32_t index) const {
  const FlatNode& node = tree_.nodes[index];
  if (!is_blank(text_.substr(node.end - 1, 1))) return node.end;
  for (std::uint32_t below = index + 1; below-- > index - node.size && !tree_.has_references;) {
    const FlatNode& leaf = tree_.nodes[below];
    if (kinds_.is_leaf(leaf.type) && has_leaf(leaf) && !kinds_.is_layout(leaf, text_)) return leaf.end;
  }
  return size32(without_last(text_.substr(0, node.end), kBlanks));
}

bool Captures::is_item(std::uint32_t index) const {
  return kinds_.is_named(tree_.nodes[index].type) && has_leaf(tree_.nodes[index]);
}

Captured Captures::note(Nodes nodes, std::uint32_t place, std::vector<std::uint32_t>& out) const {
  while (!nodes.empty() && !has_leaf(tree_.nodes[nodes.front()])) nodes = nodes.subspan(1);
  while (!nodes.empty() && !has_leaf(tree_.nodes[nodes.back()])) nodes = nodes.first(nodes.size() - 1);
  if (nodes.empty()) return {{place, place}};
  const std::uint32_t start = tree_.nodes[nodes.front()].start;
  const std::uint32_t first_node = size32(out);
  std::ranges::copy_if(nodes, std::back_inserter(out), [&](std::uint32_t index) { return is_item(index); });
  return {{start, std::max(start, end_of_last_word(nodes.back()))}, first_node, size32(out)};
}

void Captures::open_list(Captured& capture, std::vector<std::uint32_t>& out) const {
  if (capture.end_node != capture.first_node + 1) return;
  const std::uint32_t kind = kinds_.of(tree_.nodes[out.back()].type);
  if (!kinds_.is_container(kind) ||
      !(kinds_.has_comma_list(kind) || kinds_.separates(kinds_.semicolon(), kind)))
    return;
  std::vector<std::uint32_t> items;
  kinds_.list_children(tree_, text_, out.back(), items);
  std::erase_if(items, [&](std::uint32_t index) {
    return kinds_.is_comma_or_semicolon(kinds_.of(tree_.nodes[index].type));
  });
  if (!std::ranges::all_of(items, [&](std::uint32_t index) { return is_item(index); })) return;
  out.pop_back();
  out.insert(out.end(), items.begin(), items.end());
  capture.end_node = size32(out);
}

}  // namespace coppice::internal
