#include "cli/git_index.hpp"

#include <algorithm>

namespace coppice::cli {
namespace {

std::size_t big_endian(std::string_view bytes) {
  std::size_t number = 0;
  for (const char byte : bytes) number = number << 8U | static_cast<unsigned char>(byte);
  return number;
}

// Seven bits a byte, the highest first. Each further byte also adds one to what came before it.
std::size_t read_varint(std::string_view bytes, std::size_t& at) {
  std::size_t number = 0;
  while (at < bytes.size()) {
    const auto byte = static_cast<unsigned char>(bytes[at++]);
    number |= byte & 0x7FU;
    if (byte < 0x80) break;
    number = (number + 1) << 7U;
  }
  return number;
}

}  // namespace

// After "DIRC", the version and the count, an entry is: what stat(2) gave, a hash, two bytes of flags, two
// more if the flags say so, and a path that ends in NUL. Version 4 writes how much to cut off the path
// before, and what to add to it. The others pad an entry to a multiple of 8 bytes.
GitIndex::GitIndex(std::string_view bytes, std::size_t hash_size) {
  constexpr std::size_t kHeaderSize = 12;
  constexpr std::size_t kStatSize = 40;
  constexpr std::size_t kHasMoreFlags = 0x4000;
  if (bytes.size() < kHeaderSize || !bytes.starts_with("DIRC")) return;
  const std::size_t version = big_endian(bytes.substr(4, 4));
  const std::size_t count = version >= 2 && version <= 4 ? big_endian(bytes.substr(8, 4)) : 0;
  bytes.remove_prefix(kHeaderSize);
  std::string path;
  while (paths_.size() < count && bytes.size() > kStatSize + hash_size) {
    std::size_t at = kStatSize + hash_size;
    at += (big_endian(bytes.substr(at, 2)) & kHasMoreFlags) != 0 ? 4U : 2U;
    const std::size_t cut = version == 4 ? read_varint(bytes, at) : path.size();
    const std::size_t end = bytes.find('\0', at);
    if (cut > path.size() || end == std::string_view::npos) break;
    paths_.push_back(path.erase(path.size() - cut).append(bytes.substr(at, end - at)));
    bytes.remove_prefix(std::min(bytes.size(), version == 4 ? end + 1 : (end + 8) / 8 * 8));
  }
  std::sort(paths_.begin(), paths_.end());
}

bool GitIndex::has(const std::string& path) const {
  const auto under = std::lower_bound(paths_.begin(), paths_.end(), path + '/');
  return (under != paths_.end() && under->starts_with(path + '/')) ||
         std::binary_search(paths_.begin(), under, path);
}

}  // namespace coppice::cli
