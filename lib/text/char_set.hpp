// Sets of Unicode code points.
#pragma once

#include <compare>
#include <optional>
#include <string_view>
#include <vector>

namespace coppice::internal {

inline constexpr char32_t kMaxCodePoint = 0x10FFFF;

struct CharRange {
  char32_t first = 0;
  char32_t last = 0;  // inclusive
  friend auto operator<=>(const CharRange&, const CharRange&) = default;
};

// Sorted ranges that neither overlap nor touch. `contains` is logarithmic, the operators linear.
class CharSet {
 public:
  CharSet() = default;
  explicit CharSet(std::vector<CharRange> ranges);  // in any order

  static CharSet of(char32_t c) { return CharSet({{c, c}}); }
  static CharSet any() { return CharSet({{0, kMaxCodePoint}}); }
  // Every code point with the same simple case folding as `c`.
  static CharSet case_variants(char32_t c);
  // What `\p{name}` stands for, if Unicode knows the name.
  static std::optional<CharSet> property(std::string_view name);

  [[nodiscard]] bool contains(char32_t c) const;
  [[nodiscard]] bool empty() const { return ranges_.empty(); }
  [[nodiscard]] const std::vector<CharRange>& ranges() const { return ranges_; }

  friend CharSet operator|(const CharSet& a, const CharSet& b);
  friend CharSet operator-(const CharSet& a, const CharSet& b);
  friend bool operator==(const CharSet&, const CharSet&) = default;

 private:
  std::vector<CharRange> ranges_;
};

}  // namespace coppice::internal
