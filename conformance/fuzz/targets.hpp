// What the fuzzers try. Each takes any bytes, and throws or crashes if it finds a fault.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace coppice::fuzz {

const std::map<std::string, void (*)(std::string_view), std::less<>>& targets();

}  // namespace coppice::fuzz
