#include "glr/plain_stack.hpp"

#include "glr/plain_stack_loop.hpp"

// A call to the vector loop would push the parser's values out of their registers at each token. So Highway
// compiles the whole loop for AVX2, beside the form that any processor of this kind can run.
#define HWY_DISABLED_TARGETS (HWY_AVX3 | HWY_AVX3_DL | HWY_SSE4 | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "glr/plain_stack.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h.
#include "automata/skip_vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace coppice::internal::HWY_NAMESPACE {

[[maybe_unused]] static Turn run_loop(Workspace& work, Trial& trial) {
  return PlainStack<kSkipVectors>(work, trial).run();
}

}  // namespace coppice::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace coppice::internal {

Turn run_plain_stack(Workspace& work, Trial& trial) {
#if HWY_ARCH_X86 && (HWY_TARGETS & HWY_AVX2)
  if (work.fast_paths.vector_loops && has_avx2()) return N_AVX2::run_loop(work, trial);
#endif
  return HWY_STATIC_DISPATCH(run_loop)(work, trial);
}

}  // namespace coppice::internal
#endif
