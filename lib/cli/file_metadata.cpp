#include "cli/file_metadata.hpp"

#include <algorithm>

#include "cli/descriptor.hpp"
#include "cli/files.hpp"

#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace coppice::cli {
namespace {

using Attributes = FileMetadata::Attributes;

#ifdef __linux__

// `get` gives the size if it is given no room.
std::optional<std::string> read_sized(auto get) {
  const ssize_t size = get(nullptr, 0);
  if (size < 0) return std::nullopt;
  std::string bytes(static_cast<std::size_t>(size), '\0');
  return size == 0 || get(bytes.data(), bytes.size()) == size ? std::optional(bytes) : std::nullopt;
}

std::optional<Attributes> read_attributes(int file) {
  const auto names = read_sized([&](char* room, std::size_t size) { return flistxattr(file, room, size); });
  if (!names) return errno == ENOTSUP ? std::optional(Attributes()) : std::nullopt;
  Attributes attributes;
  for (const std::string_view listed : split_lines(*names, '\0')) {
    const std::string name(listed);
    if (name == "security.ima" || name == "security.evm") continue;  // the kernel's hashes of the old file
    const auto value =
        read_sized([&](char* room, std::size_t size) { return fgetxattr(file, name.c_str(), room, size); });
    if (!value) return std::nullopt;
    attributes.emplace(name, *value);
  }
  return attributes;
}

// A new file may have some of its own, such as its folder's default ACL.
bool set_attributes(int file, const Attributes& wanted) {
  const std::optional<Attributes> present = read_attributes(file);
  const auto drop = [&](const auto& attribute) {
    return wanted.contains(attribute.first) || fremovexattr(file, attribute.first.c_str()) == 0;
  };
  const auto set = [&](const auto& attribute) {
    const auto& [name, value] = attribute;
    return (present->contains(name) && present->at(name) == value) ||
           fsetxattr(file, name.c_str(), value.data(), value.size(), 0) == 0;
  };
  return present && std::ranges::all_of(*present, drop) && std::ranges::all_of(wanted, set);
}

#else

// Where they cannot be copied, the old file has to stay and be overwritten.
std::optional<Attributes> read_attributes(int /*file*/) {
  return std::nullopt;
}

bool set_attributes(int /*file*/, const Attributes& /*wanted*/) {
  return false;
}

#endif

}  // namespace

FileMetadata::FileMetadata(const std::string& path, const struct stat& status)
    : status_(status), attributes_(read_attributes(Descriptor(path, O_RDONLY).number())) {}

bool FileMetadata::give_to(int descriptor) const {
  // In this order, since a new owner clears capabilities and set-ID bits, and an ACL changes the mode.
  const bool is_given = fchown(descriptor, status_.st_uid, status_.st_gid) == 0 && attributes_ &&
                        set_attributes(descriptor, *attributes_) && fchmod(descriptor, status_.st_mode) == 0;
  struct stat now {};
  return is_given && fstat(descriptor, &now) == 0 && now.st_mode == status_.st_mode;
}

}  // namespace coppice::cli
