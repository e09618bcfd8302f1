// Says what was being tried when the program crashes or hangs.
#pragma once

#include <string>

namespace coppice::differential {

// Each call replaces what the last one said, and restarts the clock.
void watch(const std::string& attempt);

}  // namespace coppice::differential
