#include "differential/shrink.hpp"

#include <optional>
#include <utility>

#include "differential/comparison.hpp"
#include "text/utf8.hpp"

namespace coppice::differential {
namespace {

// The text with each stretch of it cut out, the longest stretches first.
std::vector<std::string> shortenings(const std::string& text) {
  std::vector<std::string> shorter;
  const auto is_boundary = [&](std::size_t at) { return !internal::is_continuation_byte(text[at]); };
  for (std::size_t length = text.size(); length > 0; --length) {
    for (std::size_t start = 0; start + length <= text.size(); ++start) {
      if (!is_boundary(start) || !is_boundary(start + length)) continue;
      std::string rest = std::string(text).erase(start, length);
      if (shorter.empty() || shorter.back() != rest) shorter.push_back(std::move(rest));
    }
  }
  return shorter;
}

std::optional<Counterexample> first_difference(const Sketch& grammar,
                                               const std::vector<std::string>& inputs) {
  try {
    const Comparison comparison(grammar.text());
    for (const std::string& input : inputs) {
      Finding finding = comparison.compare(input);
      if (!finding.difference.empty()) return Counterexample{grammar, input, std::move(finding.difference)};
    }
  } catch (const GrammarError&) {
    // The piece that was taken away was needed.
  }
  return std::nullopt;
}

std::optional<Counterexample> smaller_than(const Counterexample& example) {
  std::vector<std::string> inputs = shortenings(example.input);
  if (auto smaller = first_difference(example.grammar, inputs)) return smaller;
  inputs.push_back(example.input);
  for (const Sketch& grammar : example.grammar.simplifications()) {
    if (auto smaller = first_difference(grammar, inputs)) return smaller;
  }
  return std::nullopt;
}

}  // namespace

Counterexample shrink(Counterexample example) {
  while (std::optional<Counterexample> smaller = smaller_than(example)) example = std::move(*smaller);
  return example;
}

}  // namespace coppice::differential
