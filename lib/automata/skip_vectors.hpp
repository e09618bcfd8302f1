// The vector form of a SkipLoop. Highway reads this file once for each target, after <hwy/highway.h>.
#if defined(COPPICE_SKIP_VECTORS_TOGGLE) == defined(HWY_TARGET_TOGGLE)
#ifdef COPPICE_SKIP_VECTORS_TOGGLE
#undef COPPICE_SKIP_VECTORS_TOGGLE
#else
#define COPPICE_SKIP_VECTORS_TOGGLE
#endif

#include <hwy/highway.h>

#include "automata/skip_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace coppice::internal::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
inline constexpr SkipLoop kSkipVectors = nullptr;
#else
inline const char* skip_vectors(const char* at, const void* set) {
  namespace hn = hwy::HWY_NAMESPACE;
  alignas(16) static constexpr AsciiSet kBitOfHighNibble{1, 2, 4, 8, 16, 32, 64, 128};
  const hn::CappedTag<std::uint8_t, 16> tag;  // runs are short, and a wider vector takes longer to answer
  const auto masks = hn::LoadDup128(tag, static_cast<const std::uint8_t*>(set));
  const auto bits = hn::LoadDup128(tag, kBitOfHighNibble.data());
  for (;; at += hn::Lanes(tag)) {
    const auto bytes = hn::LoadU(tag, reinterpret_cast<const std::uint8_t*>(at));
    const auto mask = hn::TableLookupBytes(masks, hn::And(bytes, hn::Set(tag, 15)));
    const auto bit = hn::TableLookupBytes(bits, hn::ShiftRight<4>(bytes));
    const std::intptr_t first = hn::FindFirstTrue(tag, hn::Eq(hn::And(mask, bit), hn::Zero(tag)));
    if (first >= 0) return at + first;
  }
}
inline constexpr SkipLoop kSkipVectors = skip_vectors;
#endif

}  // namespace coppice::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
