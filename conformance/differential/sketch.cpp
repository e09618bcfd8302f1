#include "differential/sketch.hpp"

namespace coppice::differential {

std::string Sketch::text() const {
  std::string result = before;
  for (const Sketch& part : parts) result += (&part == parts.data() ? "" : between) + part.text();
  return result + after;
}

std::vector<Sketch> Sketch::simplifications() const {
  std::vector<Sketch> simpler = parts;
  for (std::size_t index = 0; index < parts.size() && parts.size() > 1; ++index) {
    std::vector<Sketch>& fewer = simpler.emplace_back(*this).parts;
    fewer.erase(fewer.begin() + static_cast<long>(index));
  }
  for (std::size_t index = 0; index < parts.size(); ++index) {
    for (Sketch& part : parts[index].simplifications())
      simpler.emplace_back(*this).parts[index] = std::move(part);
  }
  return simpler;
}

}  // namespace coppice::differential
