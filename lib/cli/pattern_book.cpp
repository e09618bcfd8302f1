#include "cli/pattern_book.hpp"

#include <stdexcept>

namespace coppice::cli {

std::string list_readings(const Pattern& pattern) {
  std::string lines;
  for (const std::string& reading : pattern.readings()) lines += reading + '\n';
  return lines;
}

bool PatternBook::admit(const Input& input) {
  if (input.grammar == nullptr) return true;
  const std::lock_guard lock(mutex_);
  const auto [found, added] = patterns_.try_emplace(input.grammar);
  try {
    if (added) found->second.emplace(*input.grammar, settings_.pattern, settings_.rule);
    if (added && settings_.explain) {
      console_.message(escape_text(display_name(input)) +
                       ": in the language of this file, the pattern reads as:\n" +
                       list_readings(*found->second));
    }
  } catch (const std::invalid_argument& error) {
    if (refusals_.empty()) first_cause_ = error.what();
    refusals_.push_back(make_diagnostic(Severity::warning, input.path,
                                        std::string("files of this language are left out: ") + error.what()));
  }
  return found->second.has_value();
}

void PatternBook::conclude() const {
  if (!refusals_.empty() && refusals_.size() == patterns_.size()) throw std::invalid_argument(first_cause_);
  console_.report(refusals_);
}

const Pattern& PatternBook::pattern_for(const Input& input) const {
  const std::lock_guard lock(mutex_);
  return *patterns_.at(input.grammar);
}

}  // namespace coppice::cli
