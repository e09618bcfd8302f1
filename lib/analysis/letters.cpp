#include "analysis/letters.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "support/index.hpp"
#include "text/unicode.hpp"

namespace coppice::internal::analysis {
namespace {

constexpr char32_t kFirstSurrogate = 0xD800;
constexpr char32_t kAfterSurrogates = 0xE000;
constexpr char32_t kAfterAscii = 0x80;

// Lower is easier to read.
std::pair<std::size_t, char32_t> awkwardness(char32_t c) {
  constexpr std::u32string_view kBest =
      U"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ _+-*/.,:;=<>()[]{}!?#$%&@^|~'\"`\\\n";
  return {std::min(kBest.find(c), kBest.size() + (is_unprintable(c) ? 1 : 0)), c};
}

}  // namespace

std::vector<char32_t> choose_letters(const Lexicon& lexicon) {
  std::set<char32_t> cuts{kFirstSurrogate, kAfterSurrogates};
  for (char32_t c = 0; c <= kAfterAscii; ++c) cuts.insert(c);
  for (const CharRange range : lexicon.range_pool) cuts.insert({range.first, range.last + 1});
  cuts.erase(kMaxCodePoint + 1);
  const std::vector<char32_t> starts(cuts.begin(), cuts.end());

  std::vector<std::vector<std::uint32_t>> holders(starts.size());
  for (std::uint32_t set = 0; set + 1 < size32(lexicon.set_starts); ++set) {
    for (const CharRange range : lexicon.ranges(set)) {
      auto at = static_cast<std::size_t>(std::ranges::lower_bound(starts, range.first) - starts.begin());
      for (; at < starts.size() && starts[at] <= range.last; ++at) holders[at].push_back(set);
    }
  }

  std::map<std::vector<std::uint32_t>, char32_t> best;
  for (std::size_t at = 0; at < starts.size(); ++at) {
    if (starts[at] >= kFirstSurrogate && starts[at] < kAfterSurrogates) continue;
    char32_t& letter = best.try_emplace(std::move(holders[at]), starts[at]).first->second;
    if (awkwardness(starts[at]) < awkwardness(letter)) letter = starts[at];
  }
  std::vector<char32_t> letters;
  for (const auto& [sets, letter] : best) letters.push_back(letter);
  std::ranges::sort(letters, {}, awkwardness);
  return letters;
}

}  // namespace coppice::internal::analysis
