// Token patterns, guards and layout on one text. They match or do not, and have no derivations.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "reference/memo.hpp"

namespace coppice::reference {

class Matcher {
 public:
  explicit Matcher(std::u32string_view text) : text_(text) {}

  bool matches(const Item& pattern, std::size_t start, std::size_t end);
  // For `!p`, `&p` and `!<`.
  bool holds(const Item& guard, std::size_t at) { return holds({&guard, at, at}); }
  // The end of the layout that starts here. A null layout skips nothing.
  std::size_t skip(const Rule* layout, std::size_t at);

 private:
  using Captures = std::map<std::string, std::u32string_view>;
  using Outcomes = std::set<std::size_t>;  // the captures after each way to match, as indices

  Outcomes match(const Goal& goal);
  void extend(const Goal& goal, Outcomes& outcomes);
  bool accepts(const Goal& goal);
  bool rule_matches(const Goal& goal);
  bool holds(const Goal& guard);
  bool first_match_ends_here(const Goal& until);
  std::size_t with_capture(std::size_t captures, const Goal& capture);

  std::u32string_view text_;
  Memo<Outcomes> memo_;
  std::vector<Captures> captures_{1};
  std::map<std::pair<const Rule*, std::size_t>, std::size_t> layout_ends_;
};

}  // namespace coppice::reference
