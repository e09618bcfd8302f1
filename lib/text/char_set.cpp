#include "text/char_set.hpp"

#include <unicode/uchar.h>
#include <unicode/uset.h>

#include <algorithm>
#include <memory>
#include <string>

namespace coppice::internal {
namespace {

using IcuSet = std::unique_ptr<USet, decltype(&uset_close)>;

IcuSet own(USet* set) {
  if (set == nullptr) throw std::bad_alloc();
  return {set, &uset_close};
}

std::vector<CharRange> ranges_of(const IcuSet& set) {
  std::vector<CharRange> ranges;
  const int count = uset_getItemCount(set.get());
  for (int i = 0; i < count; ++i) {
    UChar32 first = 0;
    UChar32 last = 0;
    UErrorCode status = U_ZERO_ERROR;
    // An item with a length is a string, and those come after all ranges.
    if (uset_getItem(set.get(), i, &first, &last, nullptr, 0, &status) != 0 || U_FAILURE(status)) break;
    ranges.push_back({static_cast<char32_t>(first), static_cast<char32_t>(last)});
  }
  return ranges;
}

// Keywords are nearly always ASCII, and this spares them ICU's data.
CharSet ascii_case_variants(char32_t c) {
  constexpr char32_t kKelvinSign = 0x212A;
  constexpr char32_t kLongS = 0x17F;
  const char32_t lower = c | 0x20U;
  if (lower < 'a' || lower > 'z') return CharSet::of(c);
  const char32_t upper = lower - 0x20U;
  std::vector<CharRange> ranges{{upper, upper}, {lower, lower}};
  if (lower == 'k') ranges.push_back({kKelvinSign, kKelvinSign});
  if (lower == 's') ranges.push_back({kLongS, kLongS});
  return CharSet(std::move(ranges));
}

}  // namespace

CharSet::CharSet(std::vector<CharRange> ranges) {
  if (!std::is_sorted(ranges.begin(), ranges.end())) std::sort(ranges.begin(), ranges.end());
  for (const CharRange range : ranges) {
    if (!ranges_.empty() && range.first <= ranges_.back().last + 1) {
      ranges_.back().last = std::max(ranges_.back().last, range.last);
    } else {
      ranges_.push_back(range);
    }
  }
}

CharSet CharSet::case_variants(char32_t c) {
  if (c < 0x80) return ascii_case_variants(c);
  const auto fold = [](char32_t code) { return u_foldCase(static_cast<UChar32>(code), U_FOLD_CASE_DEFAULT); };
  const IcuSet closure = own(uset_open(static_cast<UChar32>(c), static_cast<UChar32>(c)));
  uset_closeOver(closure.get(), USET_CASE_INSENSITIVE);
  // The closure is by full folding, which joins more characters than simple folding does.
  std::vector<CharRange> variants;
  for (const CharRange range : ranges_of(closure)) {
    for (char32_t other = range.first; other <= range.last; ++other) {
      if (fold(other) == fold(c)) variants.push_back({other, other});
    }
  }
  return CharSet(std::move(variants));
}

std::optional<CharSet> CharSet::property(std::string_view name) {
  constexpr std::size_t kLongestName = 200;
  const bool plain = std::all_of(name.begin(), name.end(), [](char c) { return c >= ' ' && c <= '~'; });
  if (!plain || name.empty() || name.size() > kLongestName || name.back() == '=') return std::nullopt;
  const std::size_t equals = std::min(name.find('='), name.size());
  const std::u16string key(name.begin(), name.begin() + equals);
  const std::u16string value(name.begin() + std::min(equals + 1, name.size()), name.end());
  const IcuSet set = own(uset_openEmpty());
  UErrorCode status = U_ZERO_ERROR;
  uset_applyPropertyAlias(set.get(), key.c_str(), -1, value.c_str(), -1, &status);
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  if (U_FAILURE(status)) return std::nullopt;
  return CharSet(ranges_of(set));
}

bool CharSet::contains(char32_t c) const {
  const auto found =
      std::partition_point(ranges_.begin(), ranges_.end(), [c](CharRange range) { return range.last < c; });
  return found != ranges_.end() && found->first <= c;
}

CharSet operator|(const CharSet& a, const CharSet& b) {
  std::vector<CharRange> both(a.ranges_.size() + b.ranges_.size());
  std::merge(a.ranges_.begin(), a.ranges_.end(), b.ranges_.begin(), b.ranges_.end(), both.begin());
  return CharSet(std::move(both));
}

CharSet operator-(const CharSet& a, const CharSet& b) {
  CharSet result;
  auto hole = b.ranges_.begin();
  for (CharRange rest : a.ranges_) {
    for (; hole != b.ranges_.end() && hole->first <= rest.last; ++hole) {
      if (hole->first > rest.first) result.ranges_.push_back({rest.first, hole->first - 1});
      rest.first = std::max<char32_t>(rest.first, hole->last + 1);
      if (hole->last > rest.last) break;  // it may reach into the next range too
    }
    if (rest.first <= rest.last) result.ranges_.push_back(rest);
  }
  return result;
}

}  // namespace coppice::internal
