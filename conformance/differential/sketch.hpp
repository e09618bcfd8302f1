// The text of a grammar as a tree, so that pieces of it can be taken away.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace coppice::differential {

struct Sketch {
  std::string before;
  std::vector<Sketch> parts;
  std::string between;
  std::string after;

  [[nodiscard]] std::string text() const;
  // Each has one part dropped, or one piece replaced by a part of it. Most are not valid grammars.
  [[nodiscard]] std::vector<Sketch> simplifications() const;
};

inline Sketch word(std::string text) {
  return {std::move(text), {}, "", ""};
}

inline Sketch joined(std::vector<Sketch> parts, std::string between = " ") {
  return {"", std::move(parts), std::move(between), ""};
}

inline Sketch wrapped(std::string before, Sketch part, std::string after = "") {
  return {std::move(before), {std::move(part)}, "", std::move(after)};
}

}  // namespace coppice::differential
