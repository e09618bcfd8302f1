#include "forest/ambiguity.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "forest/walker.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kMostHolders = 4;

std::pair<std::uint32_t, std::uint32_t> length_and_start(TextSpan span) {
  return {span.end - span.start, span.start};
}

}  // namespace

AmbiguousPhrase smallest_ambiguity(const FlatTree& tree, const Vocabulary& vocabulary) {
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
    if (parent.type == kAmbiguityType) {
      AmbiguousPhrase& phrase = open_phrases.back();
      ++phrase.readings;
      const std::string_view kind = kind_name(vocabulary, rule);
      if (std::find(phrase.kinds.begin(), phrase.kinds.end(), kind) == phrase.kinds.end())
        phrase.kinds.push_back(kind);
    }
    if (step.kind != WalkStep::Kind::open) continue;
    path.push_back({step.type, rule, step.span});
    if (step.type == kAmbiguityType) open_phrases.push_back({.span = step.span});
  }
  return best.value_or(AmbiguousPhrase{});
}

}  // namespace coppice::internal
