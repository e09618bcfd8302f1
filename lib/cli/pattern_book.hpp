// One pattern, read in the language of each input.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "cli/inputs.hpp"
#include "coppice/search.hpp"

namespace coppice::cli {

// For `--explain`: a line for each reading.
std::string list_readings(const Pattern& pattern);

// A folder may hold several languages. The files of those in which the pattern means nothing are left out.
class PatternBook {
 public:
  PatternBook(const PatternSettings& settings, Console& console) : settings_(settings), console_(console) {}

  // False if the input is left out.
  bool admit(const Input& input);
  // After the last input. Warns of each language that is left out, or if all are, throws
  // std::invalid_argument.
  void conclude() const;

  // For an input that was admitted and has a grammar. Other threads may ask while more are admitted.
  [[nodiscard]] const Pattern& pattern_for(const Input& input) const;

 private:
  const PatternSettings& settings_;
  Console& console_;
  mutable std::mutex mutex_;
  std::map<const Grammar*, std::optional<Pattern>> patterns_;
  std::vector<Diagnostic> refusals_;
  std::string first_cause_;
};

}  // namespace coppice::cli
