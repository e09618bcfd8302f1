#include "recovery/repair_search.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "glr/lexemes.hpp"

namespace coppice::internal {
namespace {

// A mistake is mostly found within a token or two, and the rest are tried only if those do not help.
constexpr std::size_t kNearBoundaries = 3;
constexpr std::size_t kBoundaries = 16;
constexpr std::size_t kMaxClosings = 24;
constexpr std::size_t kMaxWaysAtBoundary = 16;
constexpr std::size_t kMaxWaysInRace = 96;
// In tokens after the failure: when rivals are as good as each other, when a lone one is good, and the
// least that a slip and a skip must reach.
constexpr std::uint32_t kRaceLength = 600;
constexpr std::uint32_t kSurvival = 40;
constexpr std::uint32_t kLeastAfterSlip = 2;
constexpr std::uint32_t kLeastAfterSkip = 3;
constexpr std::uint32_t kLeadThatCounts = 3;
constexpr std::size_t kSkipsPerRace = 4;
constexpr std::size_t kNodesForRanking = 2000;
// Steps for all of one text's failures together, which keeps recovery linear. Past them, the rest is skipped.
// A short text may have a mistake on each line, so its first bytes get more.
constexpr std::uint64_t kAllowancePerByte = 4;
constexpr std::uint64_t kAllowancePerEarlyByte = 4000;
constexpr std::uint64_t kEarlyBytes = 1000;
constexpr std::uint64_t kStepsPerFailure = 2000;

}  // namespace

RepairSearch::RepairSearch(Workspace& work, const ShortestYields& yields)
    : work_(work),
      parser_(work, yields),
      closer_(work, yields, parser_),
      allowance_(kAllowancePerEarlyByte * std::min<std::uint64_t>(work.text.size() + 1, kEarlyBytes) +
                 kAllowancePerByte * work.text.size()) {}

std::vector<Move> RepairSearch::find_repair(std::uint32_t failure) {
  overhead_ += kStepsPerFailure;
  std::optional<Way> best = approach(failure);
  if (!best) best = choose();
  if (!best) return {};
  std::vector<Move> moves = parser_.trail(*best);
  const std::uint32_t last = boundaries_.back().front().position;
  const auto is_past = [&](const Move& move) {
    return move.kind == Move::Kind::shift && move.entry.position > last;
  };
  if (const auto past = std::ranges::find_if(moves, is_past); past != moves.end())
    moves.erase(past + 1, moves.end());
  return moves;
}

// Gives a way if one gets past the failure as it is. A phrase of the text that only an exclusion or the
// selection forbids stays in the tree, since the message names it. No repair may make or build on one.
std::optional<Way> RepairSearch::approach(std::uint32_t failure) {
  boundaries_.clear();
  for (Ways pool{parser_.restart()}; !pool.empty();) {
    Ways here = take_nearest(pool, kMaxWaysAtBoundary);
    if (here.front().position > failure && !boundaries_.empty()) return here.front();
    const std::size_t first_new = pool.size();
    for (const Way& way : here) parser_.take_token(way, pool);
    judge(pool, first_new, 0);
    std::erase_if(here, [origin = here.front().origin](const Way& way) { return way.origin != origin; });
    if (boundaries_.size() == kBoundaries) boundaries_.pop_front();
    boundaries_.push_back(std::move(here));
  }
  return std::nullopt;
}

std::optional<Way> RepairSearch::choose() {
  const Ways& failed = boundaries_.back();
  if (failed.front().position == work_.text.size()) return close_all(failed.front());
  if (!has_allowance()) return close_all(parser_.skip(failed.front(), size32(work_.text)));

  closings_.clear();
  for (Closer::Closing closing{failed.front()};
       closings_.size() < kMaxClosings && closer_.supply_next(closing, false);)
    closings_.push_back(closing.way);
  rank_tokens();
  origins_ = 0;

  // Candidates come in the order in which they win a tie.
  const std::uint32_t start = failed.front().position;
  const std::uint32_t end = lexeme_end(work_, start);
  const std::string_view token = work_.text.substr(start, end - start);
  if (work_.text.substr(0, failed.front().leaf_end).ends_with(token))
    add_candidate(parser_.skip(failed.front(), end));
  add_closings(0, 1);
  const std::size_t near = std::min(kNearBoundaries, boundaries_.size());
  for (std::size_t back = 1; back <= near; ++back) add_slips(boundaries_[boundaries_.size() - back]);
  add_closings(1, kMaxClosings);
  std::optional<Result> best = race();

  if (!best || !best->survives) {
    for (std::size_t back = near + 1; back <= boundaries_.size(); ++back)
      add_slips(boundaries_[boundaries_.size() - back]);
    const std::optional<Result> far = race();
    if (far && (!best || far->survives || far->way.taken > best->way.taken + kLeadThatCounts)) best = far;
  }
  if (best && (best->survives || best->way.taken >= kLeastAfterSlip)) return best->way;
  return skip_on();
}

void RepairSearch::add_closings(std::size_t first, std::size_t last) {
  for (std::size_t i = first; i < std::min(last, closings_.size()); ++i) add_candidate(closings_[i]);
}

void RepairSearch::add_slips(const Ways& boundary) {
  const std::uint32_t end = lexeme_end(work_, boundary.front().position);
  for (const Way& way : boundary) add_candidate(way, true);
  for (const Way& way : boundary) add_insertions(way);
  for (const Way& way : boundary) add_candidate(parser_.skip(way, end));
  for (const Way& way : boundary) add_insertions(parser_.skip(way, end));
}

void RepairSearch::add_insertions(const Way& way) {
  Ways supplied;
  for (const std::uint32_t token : tokens_) {
    if (parser_.state(way).tokens.contains(token) && has_allowance())
      parser_.supply_token(way, token, supplied);
  }
  for (const Way& next : supplied) add_candidate(next);
}

void RepairSearch::add_candidate(Way way, bool waive_guards) {
  way.origin = origins_++;
  way.taken = 0;
  if (has_allowance()) parser_.take_token(way, pool_, waive_guards);
}

// Empties the pool. Gives nothing if no way gets past the failure.
std::optional<RepairSearch::Result> RepairSearch::race() {
  const std::uint32_t failure = boundaries_.back().front().position;
  std::optional<Result> best;
  std::optional<Result> best_without_skip;
  for (std::size_t judged = 0; has_allowance();) {
    judge(pool_, judged, failure + 1);
    if (pool_.empty()) break;
    Ways here = take_nearest(pool_, kMaxWaysInRace);
    judged = pool_.size();
    if (here.front().position > failure) {
      for (Way& way : here) ++way.taken;
      const Way& first = here.front();
      const bool is_alone = pool_.empty() && here.back().origin == first.origin;
      best = {first,
              first.position > work_.text.size() || first.taken >= (is_alone ? kSurvival : kRaceLength)};
      if (best->survives) break;
      if (const auto whole = std::ranges::find(here, false, &Way::has_skipped); whole != here.end())
        best_without_skip = {*whole};
    }
    for (const Way& way : here) parser_.take_token(way, pool_);
  }
  pool_.clear();
  // When the next mistake is near, getting a little further is no reason to throw text away.
  const bool is_close =
      best_without_skip && !best->survives &&
      best_without_skip->way.taken >=
          std::max(kLeastAfterSlip, best->way.taken - std::min(best->way.taken, kLeadThatCounts));
  return is_close ? best_without_skip : best;
}

// Of the ways from `first` on, drops those with a forbidden phrase that starts before `kept_from`. A later
// one is a mistake of its own, and only loses ties.
void RepairSearch::judge(Ways& pool, std::size_t first, std::uint32_t kept_from) {
  constexpr std::uint32_t kBehindAllOthers = 1U << 31U;
  std::size_t kept = first;
  for (Way way : std::span(pool).subspan(first)) {
    const std::uint32_t start = parser_.forbidden_from(way);
    if (start != kNone) way.origin |= kBehindAllOthers;
    if (start >= kept_from) pool[kept++] = way;
  }
  pool.resize(kept);
}

// By origin, and without those whose stack an earlier one has.
RepairSearch::Ways RepairSearch::take_nearest(Ways& pool, std::size_t limit) const {
  const std::uint32_t position = std::ranges::min(pool, {}, &Way::position).position;
  const std::span nearest(std::stable_partition(pool.begin(), pool.end(),
                                                [&](const Way& way) { return way.position != position; }),
                          pool.end());
  std::ranges::stable_sort(nearest, {}, &Way::origin);
  Ways ways;
  for (const Way& way : nearest) {
    const auto is_same = [&](const Way& other) { return parser_.states().same(way.top, other.top); };
    if (ways.size() < limit && std::ranges::none_of(ways, is_same)) ways.push_back(way);
  }
  pool.resize(pool.size() - nearest.size());
  return ways;
}

std::optional<Way> RepairSearch::skip_on() {
  Ways ways = boundaries_.back();
  ways.insert(ways.end(), closings_.begin(), closings_.end());
  while (ways.front().position < work_.text.size() && has_allowance()) {
    for (std::size_t skips = 0; skips < kSkipsPerRace; ++skips) {
      for (Way& way : ways) {
        if (way.position == work_.text.size()) continue;
        way = parser_.skip(way, lexeme_end(work_, way.position));
        add_candidate(way);
      }
    }
    const std::optional<Result> best = race();
    if (best && (best->survives || best->way.taken >= kLeastAfterSkip)) return best->way;
  }
  const Way& last = ways.front();
  return close_all(last.position == work_.text.size() ? last : parser_.skip(last, size32(work_.text)));
}

std::optional<Way> RepairSearch::close_all(const Way& way) {
  Closer::Closing closing{way};
  while (closer_.supply_next(closing, true)) work_.budget.spend(1);
  return closing.way.position > work_.text.size() ? std::optional(closing.way) : std::nullopt;
}

// What a text has used most is what it most likely lacks.
void RepairSearch::rank_tokens() {
  const Lowered& grammar = work_.grammar;
  std::vector<std::uint32_t> by_type(grammar.vocabulary.types.size());
  std::size_t left = kNodesForRanking;
  const auto count_last = [&](std::span<const FlatNode> nodes) {
    for (const FlatNode& node : nodes.last(std::min(nodes.size(), left))) ++by_type[node.type];
    left -= std::min(nodes.size(), left);
  };
  count_last(std::span(work_.tree.nodes).subspan(work_.tree.placeholders));
  for (std::uint32_t chunk = work_.chunks.size(); chunk-- > 0 && left > 0;)
    count_last(work_.chunks.at(chunk).item->nodes);
  std::vector<std::uint32_t> uses(grammar.tokens.size());
  for (const Terminal& terminal : grammar.terminals) uses[terminal.token] += by_type[terminal.type];
  tokens_.resize(grammar.tokens.size() - 1);
  std::iota(tokens_.begin(), tokens_.end(), kEndToken + 1);
  std::ranges::stable_sort(tokens_, std::greater(), [&](std::uint32_t token) { return uses[token]; });
  overhead_ += grammar.tokens.size();
}

}  // namespace coppice::internal
