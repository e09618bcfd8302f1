// Declarations that might tell two readings apart.
#pragma once

#include <string>
#include <vector>

#include "analysis/readings.hpp"
#include "grammar/model.hpp"

namespace coppice::internal::analysis {

struct Remedy {
  std::string declaration;
  std::vector<std::string> kinds{};  // the `Rule.label`s that it names
};

// The most fitting first. Every alternative of the model must have a label.
std::vector<Remedy> propose_remedies(const Readings& readings, std::string_view text, const Model& model);

// What a restriction on `subject` must name so that `longer`, a token, takes all that it can: the set that
// the token repeats at its end, if there is one, or else just `next`.
std::string longest_match(const Model& model, const std::string& subject, const std::string& longer,
                          std::string_view next);

std::string literal_in_notation(std::string_view text);

}  // namespace coppice::internal::analysis
