#include "rewrite/alignment.hpp"

#include <algorithm>

#include "grammar/lowered.hpp"
#include "search/characters.hpp"
#include "support/index.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kLargestTable = std::size_t{1} << 22U;

bool are_same(const AlignedWord& a, const AlignedWord& b) {
  return a.is_hole == b.is_hole && a.text == b.text;
}

int weight(const AlignedWord& a, const AlignedWord& b) {
  if (are_same(a, b)) return a.is_hole ? 3 : 2;
  return a.is_hole && b.is_hole ? 1 : 0;
}

std::vector<std::uint32_t> best_pairs(const std::vector<AlignedWord>& from,
                                      const std::vector<AlignedWord>& to) {
  std::vector<std::uint32_t> partners(to.size(), kNone);
  std::uint32_t first = 0;
  std::uint32_t from_end = size32(from);
  std::uint32_t to_end = size32(to);
  if (from.size() * to.size() > kLargestTable) {
    for (; first < std::min(from_end, to_end) && are_same(from[first], to[first]); ++first)
      partners[first] = first;
    while (first < std::min(from_end, to_end) && are_same(from[from_end - 1], to[to_end - 1]))
      partners[--to_end] = --from_end;
  }
  const std::size_t rows = from_end - first + 1;
  const std::size_t columns = to_end - first + 1;
  if (rows * columns > 2 * kLargestTable) return partners;

  std::vector<std::uint16_t> table(rows * columns);
  const auto best = [&](std::uint32_t i, std::uint32_t j) -> std::uint16_t& {
    return table[(i - first) * columns + j - first];
  };
  for (std::uint32_t i = from_end; i-- > first;) {
    for (std::uint32_t j = to_end; j-- > first;) {
      best(i, j) = std::max({static_cast<std::uint16_t>(best(i + 1, j + 1) + weight(from[i], to[j])),
                             best(i + 1, j), best(i, j + 1)});
    }
  }
  for (std::uint32_t i = first, j = first; i < from_end && j < to_end;) {
    const int pair = weight(from[i], to[j]);
    if (pair > 0 && best(i, j) == best(i + 1, j + 1) + pair) {
      partners[j++] = i++;
    } else if (best(i, j) == best(i, j + 1)) {
      ++j;
    } else {
      ++i;
    }
  }
  return partners;
}

}  // namespace

std::vector<std::uint32_t> match_brackets(const std::vector<AlignedWord>& words) {
  std::vector<std::uint32_t> others(words.size(), kNone);
  std::vector<std::uint32_t> open;
  for (std::uint32_t at = 0; at < words.size(); ++at) {
    if (is_opening_bracket(words[at].text)) open.push_back(at);
    if (!is_closing_bracket(words[at].text) || open.empty()) continue;
    others[at] = open.back();
    others[open.back()] = at;
    open.pop_back();
  }
  return others;
}

std::vector<std::uint32_t> align(const std::vector<AlignedWord>& from, const std::vector<AlignedWord>& to) {
  std::vector<std::uint32_t> partners = best_pairs(from, to);
  const std::vector<std::uint32_t> from_others = match_brackets(from);
  const std::vector<std::uint32_t> to_others = match_brackets(to);
  for (std::uint32_t at = 0; at < to.size(); ++at) {
    if (const std::uint32_t opener = to_others[at]; opener < at)
      partners[at] = partners[opener] == kNone ? kNone : from_others[partners[opener]];
  }
  return partners;
}

}  // namespace coppice::internal
