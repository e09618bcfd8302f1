// Writing files. Both functions throw FileError, and take a device, a pipe or a name such as /dev/stdout.
#pragma once

#include <string>
#include <string_view>

namespace coppice::cli {

void write_file(const std::string& path, std::string_view bytes);

// All or nothing. An existing file keeps its links, owner, group, permissions and extended attributes.
void replace_file(const std::string& path, std::string_view bytes);

}  // namespace coppice::cli
