// Reads an input into a block that a Source can keep.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>

#include "support/pod_vector.hpp"

namespace coppice::internal {

struct ReadBytes {
  PodVector<char> bytes{};
  std::uint64_t size = 0;  // if it is past the limit, some or all of the bytes are missing
  int error = 0;           // as errno
};

ReadBytes read_bytes(const std::filesystem::path& file, std::uint64_t limit);
// To its end.
ReadBytes read_bytes(std::FILE* stream, std::uint64_t limit);

}  // namespace coppice::internal
