// The entry for libFuzzer. $COPPICE_FUZZ_TARGET names the target.
#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("COPPICE_FUZZ_TARGET");
  static const auto target = coppice::fuzz::targets().at(name != nullptr ? name : "parse");
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
