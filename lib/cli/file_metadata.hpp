// What a file has beside its bytes, to be given to the file that replaces it.
#pragma once

#include <sys/stat.h>

#include <map>
#include <optional>
#include <string>

namespace coppice::cli {

class FileMetadata {
 public:
  using Attributes = std::map<std::string, std::string>;

  FileMetadata(const std::string& path, const struct stat& status);

  // The owner, group, mode and extended attributes, of which an ACL is one. False if some cannot be given.
  bool give_to(int descriptor) const;

 private:
  struct stat status_;
  std::optional<Attributes> attributes_;  // nothing if they cannot be read
};

}  // namespace coppice::cli
