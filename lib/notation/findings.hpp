// The mistakes found in a grammar, gathered so that its author sees several at once.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "notation/pattern.hpp"
#include "text/source.hpp"

namespace coppice::internal {

class Findings {
 public:
  // `files` must outlive this, and may still grow.
  explicit Findings(const std::vector<std::shared_ptr<const Source>>& files, std::uint64_t max_text_bytes)
      : files_(files), max_text_bytes_(max_text_bytes) {}

  // Keeps one error for each place. Throws GrammarError once there are more than anyone would read.
  void error(Place place, std::string message);
  void warning(Place place, std::string message);

  // Properties, set names, `keywords`, restrictions and priorities take far more room than their text.
  // Call this before spelling one out; it throws GrammarError if the grammar would grow too large.
  void count_growth(Place place, std::size_t bytes);

  // Throws GrammarError, with the errors in the order of the text, if there are any.
  void stop_if_failed() const;
  [[nodiscard]] std::vector<Diagnostic> warnings() const { return diagnostics(Severity::warning, warnings_); }

  [[nodiscard]] std::string_view spelling(Place place) const;
  [[nodiscard]] std::string where(Place place) const;  // path:line

 private:
  struct Finding {
    Place place;
    std::string message;
  };
  [[nodiscard]] std::vector<Diagnostic> diagnostics(Severity severity, std::vector<Finding> findings) const;

  const std::vector<std::shared_ptr<const Source>>& files_;
  std::uint64_t max_text_bytes_;
  std::vector<Finding> errors_;
  std::vector<Finding> warnings_;
  std::size_t growth_ = 0;
};

// "; did you mean `x`?" if one of the candidates is close to `name`, or else nothing.
std::string did_you_mean(std::string_view name, const std::vector<std::string_view>& candidates);

}  // namespace coppice::internal
