// One pattern of a .gitignore file or of --exclude, with the meaning that gitignore(5) gives it.
#pragma once

#include <bitset>
#include <span>
#include <string_view>
#include <vector>

namespace coppice::cli {

// The names between the slashes of a path.
using PathParts = std::span<const std::string_view>;
// Leaves out empty names and `.`.
std::vector<std::string_view> split_path(std::string_view path);

class Glob {
 public:
  // One that is not well formed, such as `[a`, matches nothing.
  explicit Glob(std::string_view pattern, bool ignores_case = false);

  // It starts with `!`.
  [[nodiscard]] bool is_negated() const { return is_negated_; }
  // The path starts in the folder that the pattern is for. The cost is at most the product of the two
  // lengths.
  [[nodiscard]] bool matches(PathParts path, bool is_folder) const;

 private:
  struct Element {
    bool is_star = false;
    std::bitset<256> bytes{};
  };
  struct Part {
    bool is_star = false;  // `**`: any number of names
    std::vector<Element> elements{};
  };

  void read_parts(std::string_view pattern, bool ignores_case);

  bool is_negated_ = false;
  bool wants_folder_ = false;
  bool is_anchored_ = false;
  std::vector<Part> parts_;
};

}  // namespace coppice::cli
