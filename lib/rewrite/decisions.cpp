#include "rewrite/decisions.hpp"

#include <algorithm>

#include "search/characters.hpp"

namespace coppice::internal {
namespace {

std::string first_line_end(std::string_view text) {
  const std::size_t at = text.find_first_of(kLineBreaks);
  if (at == std::string_view::npos) return "\n";
  return std::string(text.substr(at, text.substr(at).starts_with("\r\n") ? 2 : 1));
}

// The shortest of the first few, since lines that go on with a phrase are mostly deeper.
std::string shortest_indent_step(const Outline& outline) {
  constexpr int kStepsCompared = 8;
  std::string_view shortest;
  int steps = 0;
  for (std::uint32_t word = 1; word < outline.size() && steps < kStepsCompared; ++word) {
    if (!outline.starts_line(word)) continue;
    const std::string_view before = outline.indentation(word - 1);
    const std::string_view own = outline.indentation(word);
    if (own.size() <= before.size() || !own.starts_with(before)) continue;
    if (steps++ == 0 || own.size() - before.size() < shortest.size()) shortest = own.substr(before.size());
  }
  return shortest.empty() ? "    " : std::string(shortest);
}

bool mostly_opens_blocks_on_own_lines(const Outline& outline, const Replacement& replacement) {
  constexpr int kBlocksCompared = 100;
  const auto block = std::ranges::find(replacement.enclosures, Enclosure::Role::block, &Enclosure::role);
  int blocks = 0;
  int on_own_lines = 0;
  for (const Outline::Phrase& phrase : outline.phrases) {
    if (block == replacement.enclosures.end() || blocks == kBlocksCompared) break;
    // That of a function may follow another custom.
    if (!block->kinds.contains(phrase.kind) || !block->holds.contains(outline.phrases[phrase.parent].kind))
      continue;
    ++blocks;
    if (outline.starts_line(phrase.words.first)) ++on_own_lines;
  }
  return 2 * on_own_lines > blocks;
}

// The first word of the list that the site is in.
std::uint32_t start_of_list(const Outline& outline, const Site& site) {
  return outline.is_bare_list(site.parent) ? outline.phrases[site.parent].words.first : site.words.first;
}

}  // namespace

Decisions::Decisions(const Outline& old, const Replacement& with, Comments& all_comments,
                     std::vector<Site> all_sites)
    : outline(old),
      replacement(with),
      comments(all_comments),
      sites(std::move(all_sites)),
      line_end(first_line_end(old.text)),
      indent_step(shortest_indent_step(old)),
      opens_blocks_on_own_lines(mostly_opens_blocks_on_own_lines(old, with)),
      plans_(sites.size()),
      deleted_from_(old.size(), kNone),
      moves_down_(old.size()) {}

void Decisions::set(std::uint32_t site, std::optional<Plan> plan) {
  if (plans_[site]) mark(sites[site], *plans_[site], false);
  plans_[site] = std::move(plan);
  if (plans_[site]) mark(sites[site], *plans_[site], true);
}

void Decisions::mark(const Site& site, const Plan& plan, bool is_on) {
  if (plan.whole().lines == Mend::Lines::indented) {
    std::uint32_t& count = moves_down_[start_of_list(outline, site)];
    is_on ? ++count : --count;
  }
  if (plan.collapses_list)
    is_on ? collapsing_.insert(site.parent) : collapsing_.erase(collapsing_.find(site.parent));
  if (!site.is_deleted || plan.whole().enclosure != Mend::kBare) return;
  std::uint32_t from = site.words.first;
  const std::uint32_t before = from - (from > 0 && outline.kinds.is_separator(outline.words[from - 1].kind) &&
                                               deleted_from_[from - 1] == kNone
                                           ? 1
                                           : 0);
  if (before > 0 && deleted_from_[before - 1] != kNone) from = deleted_from_[before - 1];
  // Only its ends are ever asked about.
  deleted_from_[site.words.first] = deleted_from_[site.words.end - (plan.takes_terminator ? 0 : 1)] =
      is_on ? from : kNone;
}

std::uint32_t Decisions::first_site_from(std::uint32_t word) const {
  const auto found =
      std::ranges::partition_point(sites, [&](const Site& it) { return it.words.first < word; });
  return static_cast<std::uint32_t>(found - sites.begin());
}

}  // namespace coppice::internal
