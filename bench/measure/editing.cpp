#include "measure/editing.hpp"

#include <algorithm>
#include <cctype>
#include <random>

namespace coppice::bench {

std::size_t count_survivors(const Outline& original, const std::string& text, Outline broken,
                            const std::string& broken_text) {
  const auto head = static_cast<std::size_t>(std::ranges::mismatch(text, broken_text).in1 - text.begin());
  const std::size_t shift = broken_text.size() - text.size();
  std::ranges::sort(broken.nodes);
  return static_cast<std::size_t>(std::ranges::count_if(original.nodes, [&](const Outline::Node& node) {
    // At the change itself, an offset may stay or move.
    for (const std::size_t start : {node.start <= head ? node.start : node.start + shift,
                                    node.start < head ? node.start : node.start + shift}) {
      for (const std::size_t end :
           {node.end <= head ? node.end : node.end + shift, node.end < head ? node.end : node.end + shift}) {
        if (std::ranges::binary_search(broken.nodes, Outline::Node{node.kind, start, end})) return true;
      }
    }
    return false;
  }));
}

std::vector<std::size_t> places_to_type(const Outline& outline, const std::string& text, std::size_t count) {
  std::vector<std::size_t> all;
  for (const Outline::Node& node : outline.nodes) {
    const bool is_name = node.kind == "Id" || node.kind == "Name";
    const bool is_string = node.kind == "String" && text[node.start] == '"' &&
                           std::isalpha(static_cast<unsigned char>(text[node.start + 1])) != 0;
    if (is_name || is_string) all.push_back(node.start + 1);
  }
  std::vector<std::size_t> chosen;
  for (std::size_t i = count; i-- > 0 && !all.empty();)
    chosen.push_back(all[(2 * i + 1) * all.size() / (2 * count)]);
  std::ranges::shuffle(chosen, std::mt19937(1));
  return chosen;
}

}  // namespace coppice::bench
