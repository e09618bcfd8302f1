#include "forest/ambiguity.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "forest/walker.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kMostHolders = 4;
// A walk through a larger forest than this takes several times as long as its parse.
constexpr std::size_t kMostNodesWalked = 200'000;

std::pair<std::uint32_t, std::uint32_t> length_and_start(TextSpan span) {
  return {span.end - span.start, span.start};
}

void add_reading(AmbiguousPhrase& phrase, std::string_view kind) {
  ++phrase.readings;
  if (std::ranges::find(phrase.kinds, kind) == phrase.kinds.end()) phrase.kinds.push_back(kind);
}

// Nothing unless each reading is one node, since the nodes around it are not known.
std::optional<AmbiguousPhrase> describe_alone(const FlatTree& tree, const Vocabulary& vocabulary,
                                              std::uint32_t index) {
  AmbiguousPhrase phrase{{tree.nodes[index].start, tree.nodes[index].end}};
  bool is_described = true;
  for_each_sibling(tree, siblings_under(tree, index), [&](std::uint32_t reading) {
    std::vector<Child> run;
    ChildLister(tree).append({.index = reading}, run);
    is_described = is_described && run.size() == 1 && tree.nodes[run[0].index].type > kRootType;
    if (is_described) add_reading(phrase, kind_name(vocabulary, tree.nodes[run[0].index].type));
  });
  return is_described ? std::optional(phrase) : std::nullopt;
}

std::optional<AmbiguousPhrase> smallest_by_scan(const FlatTree& tree, const Vocabulary& vocabulary) {
  std::pair least(UINT32_MAX, UINT32_MAX);
  std::optional<AmbiguousPhrase> best;
  for (std::uint32_t index = 0; index < tree.nodes.size(); ++index) {
    const FlatNode& node = tree.nodes[index];
    if (node.type != kAmbiguityType) continue;
    if (!has_leaf(node)) return std::nullopt;
    const std::pair own = length_and_start({node.start, node.end});
    if (own < least || (own == least && !best)) best = describe_alone(tree, vocabulary, index);
    least = std::min(least, own);
  }
  return best;
}

}  // namespace

AmbiguousPhrase smallest_ambiguity(const FlatTree& tree, const Vocabulary& vocabulary) {
  if (tree.nodes.size() > kMostNodesWalked) {
    if (std::optional<AmbiguousPhrase> phrase = smallest_by_scan(tree, vocabulary)) return *phrase;
  }
  struct Open {
    std::uint16_t type;
    std::uint16_t nearest_rule;
    TextSpan span;
  };
  std::vector<Open> path{{kRootType, kRootType, {}}};
  std::vector<AmbiguousPhrase> open_phrases;
  std::optional<AmbiguousPhrase> best;
  Walker walker(tree, vocabulary, {});
  for (WalkStep step; walker.next(step);) {
    const Open parent = path.back();
    if (step.kind == WalkStep::Kind::close) {
      path.pop_back();
      if (parent.type != kAmbiguityType) continue;
      if (!best || length_and_start(open_phrases.back().span) < length_and_start(best->span)) {
        best = std::move(open_phrases.back());
        for (std::size_t i = path.size(); i-- > 1 && path.size() - i <= kMostHolders;) {
          if (path[i].type >= kRootType) best->holders.emplace_back(path[i].type, path[i].span);
        }
      }
      open_phrases.pop_back();
      continue;
    }
    const std::uint16_t rule = step.type < kRootType ? parent.nearest_rule : step.type;
    if (parent.type == kAmbiguityType) add_reading(open_phrases.back(), kind_name(vocabulary, rule));
    if (step.kind != WalkStep::Kind::open) continue;
    path.push_back({step.type, rule, step.span});
    if (step.type == kAmbiguityType) open_phrases.push_back({.span = step.span});
  }
  return best.value_or(AmbiguousPhrase{});
}

}  // namespace coppice::internal
