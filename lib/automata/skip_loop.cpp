#include "automata/skip_loop.hpp"

// Highway compiles this file once for each target. The others would give the same code.
#define HWY_DISABLED_TARGETS (HWY_AVX3 | HWY_AVX3_DL | HWY_SSE4)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "automata/skip_loop.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h.
#include "automata/skip_vectors.hpp"

#if HWY_ONCE
namespace coppice::internal {
namespace {

const char* skip_bytes(const char* at, const void* set) {
  const auto* const masks = static_cast<const std::uint8_t*>(set);
  for (;; ++at) {
    const auto byte = static_cast<unsigned char>(*at);
    if (((unsigned{masks[byte % 16]} >> (byte / 16)) & 1U) == 0) return at;
  }
}

}  // namespace

// Asks the compiler about the CPU, since loading Highway's own library takes longer than a small parse.
bool has_avx2() {
#if HWY_ARCH_X86
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
#else
  return false;
#endif
}

std::vector<NamedSkipLoop> skip_loops() {
  std::vector<NamedSkipLoop> loops;
#if HWY_ARCH_X86 && (HWY_TARGETS & HWY_AVX2)
  if (has_avx2()) loops.push_back({"AVX2", N_AVX2::skip_vectors});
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
