// All that one rewrite of one text works with, and how each match is to be written so far.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "rewrite/plan.hpp"
#include "rewrite/site.hpp"

namespace coppice::internal {

class Decisions {
 public:
  Decisions(const Outline& old, const Replacement& with, Comments& all_comments, std::vector<Site> all_sites);

  // Without a plan, a match is left as it is.
  void set(std::uint32_t site, std::optional<Plan> plan);
  [[nodiscard]] const std::optional<Plan>& plan(std::uint32_t site) const { return plans_[site]; }

  // For the first or last word of a deleted match: where the deletions in a row with it begin. Else kNone.
  [[nodiscard]] std::uint32_t deleted_from(std::uint32_t word) const { return deleted_from_[word]; }
  // Whether it begins a list that moves to a deeper line.
  [[nodiscard]] bool moves_down(std::uint32_t word) const { return moves_down_[word] > 0; }
  // Whether a deletion in this phrase may leave only an item in its place.
  [[nodiscard]] bool collapses(std::uint32_t phrase) const { return collapsing_.contains(phrase); }
  // The first site that starts at this word or later.
  [[nodiscard]] std::uint32_t first_site_from(std::uint32_t word) const;

  const Outline& outline;
  const Replacement& replacement;
  Comments& comments;
  const std::vector<Site> sites;  // in text order, each before those inside it
  const std::string line_end;     // as the text has them
  const std::string indent_step;
  const bool opens_blocks_on_own_lines;

 private:
  void mark(const Site& site, const Plan& plan, bool is_on);

  std::vector<std::optional<Plan>> plans_;
  std::vector<std::uint32_t> deleted_from_;
  std::vector<std::uint32_t> moves_down_;
  std::multiset<std::uint32_t> collapsing_;
};

}  // namespace coppice::internal
