#include "automata/skip_loop.hpp"

// Highway compiles this file once for each target. Runs are short, so wider vectors than AVX2's gain nothing.
#define HWY_DISABLED_TARGETS (HWY_AVX3 | HWY_AVX3_DL | HWY_SSE4)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "automata/skip_loop.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace coppice::internal::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR
[[maybe_unused]] static const char* skip_vectors(const char* at, const void* set) {
  namespace hn = hwy::HWY_NAMESPACE;
  alignas(16) static constexpr AsciiSet kBitOfHighNibble{1, 2, 4, 8, 16, 32, 64, 128};
  const hn::CappedTag<std::uint8_t, 32> tag;
  const auto rows = hn::LoadDup128(tag, static_cast<const std::uint8_t*>(set));
  const auto bits = hn::LoadDup128(tag, kBitOfHighNibble.data());
  for (;; at += hn::Lanes(tag)) {
    const auto bytes = hn::LoadU(tag, reinterpret_cast<const std::uint8_t*>(at));
    const auto row = hn::TableLookupBytes(rows, hn::And(bytes, hn::Set(tag, 15)));
    const auto bit = hn::TableLookupBytes(bits, hn::ShiftRight<4>(bytes));
    const std::intptr_t first = hn::FindFirstTrue(tag, hn::Eq(hn::And(row, bit), hn::Zero(tag)));
    if (first >= 0) return at + first;
  }
}
#endif

}  // namespace coppice::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace coppice::internal {
namespace {

const char* skip_bytes(const char* at, const void* set) {
  const auto* const rows = static_cast<const std::uint8_t*>(set);
  for (;; ++at) {
    const auto byte = static_cast<unsigned char>(*at);
    if (((unsigned{rows[byte % 16]} >> (byte / 16)) & 1U) == 0) return at;
  }
}

}  // namespace

// Asks the compiler about the CPU, since loading Highway's own library takes longer than a small parse.
std::vector<NamedSkipLoop> skip_loops() {
  std::vector<NamedSkipLoop> loops;
#if HWY_ARCH_X86 && (HWY_TARGETS & HWY_AVX2)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    loops.push_back({"AVX2", N_AVX2::skip_vectors});
#endif
#if HWY_ARCH_X86 && (HWY_TARGETS & HWY_SSSE3)
  if (__builtin_cpu_supports("ssse3")) loops.push_back({"SSSE3", N_SSSE3::skip_vectors});
#endif
#if !HWY_ARCH_X86 && HWY_STATIC_TARGET != HWY_SCALAR && HWY_STATIC_TARGET != HWY_EMU128
  loops.push_back({"native", HWY_STATIC_DISPATCH(skip_vectors)});
#endif
  loops.push_back({"scalar", skip_bytes});
  return loops;
}

}  // namespace coppice::internal
#endif
