// The holes in a pattern or a replacement.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace coppice::internal {

// In the text that a grammar parses, hole i is this private-use character plus i.
inline constexpr char32_t kFirstHoleChar = 0x10F000;
inline constexpr char32_t kLastHoleChar = 0x10FFFD;
inline constexpr std::uint32_t kHoleBytes = 4;

struct Hole {
  std::string name;  // empty for `$_`
  std::string rule;  // empty for any phrase
  bool is_run = false;
};

// Text and holes take turns: there is one more piece than there are holes.
struct HoledText {
  std::vector<std::string> pieces{""};
  std::vector<Hole> holes;

  [[nodiscard]] std::string with_hole_chars() const;
};

// `what` names the text in messages. Throws std::invalid_argument.
HoledText read_holes(std::string_view text, std::string_view what);

std::string hole_spelling(const Hole& hole);
std::string with_hole_names(std::string_view text, const std::vector<Hole>& holes);

}  // namespace coppice::internal
