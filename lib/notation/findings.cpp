#include "notation/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "text/quote.hpp"

namespace coppice::internal {
namespace {

constexpr std::size_t kMaxErrors = 20;
constexpr std::uint64_t kGrowthPerTextByte = 16;
constexpr std::size_t kLongestSuggestion = 64;

bool same_letter(char a, char b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return lower(a) == lower(b);
}

// Insertions, deletions, replacements and swaps of neighbours. Case does not count.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> current(b.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  std::vector<std::size_t> previous = current;
  std::vector<std::size_t> older = current;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(current);
    current[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      current[j] = std::min(
          {previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        current[j] = std::min(current[j], older[j - 2] + 1);
      }
    }
  }
  return current.back();
}

}  // namespace

void Findings::error(Place place, std::string message) {
  for (const Finding& earlier : errors_) {
    // A file may be a module of several namespaces.
    if (earlier.place.start == place.start &&
        files_[earlier.place.file]->path() == files_[place.file]->path())
      return;
  }
  errors_.push_back({place, std::move(message)});
  if (errors_.size() == kMaxErrors) stop_if_failed();
}

void Findings::warning(Place place, std::string message) {
  warnings_.push_back({place, std::move(message)});
}

void Findings::count_growth(Place place, std::size_t bytes) {
  growth_ += bytes;
  if (growth_ / kGrowthPerTextByte <= max_text_bytes_) return;
  error(place, fmt::format("the grammar is too large: spelt out up to here, it passes {} times the limit of "
                           "{}; raise it with --max-grammar",
                           kGrowthPerTextByte, describe_size(max_text_bytes_)));
  stop_if_failed();
}

void Findings::stop_if_failed() const {
  if (!errors_.empty()) throw GrammarError(diagnostics(Severity::error, errors_));
}

std::string_view Findings::spelling(Place place) const {
  return files_[place.file]->text().substr(place.start, place.end - place.start);
}

std::string Findings::where(Place place) const {
  const Source& file = *files_[place.file];
  return fmt::format("{}:{}", printable(file.path()), file.position(place.start).line);
}

std::vector<Diagnostic> Findings::diagnostics(Severity severity, std::vector<Finding> findings) const {
  std::stable_sort(findings.begin(), findings.end(), [](const Finding& a, const Finding& b) {
    return std::pair(a.place.file, a.place.start) < std::pair(b.place.file, b.place.start);
  });
  std::vector<Diagnostic> result;
  result.reserve(findings.size());
  for (auto& [place, message] : findings) {
    result.push_back(files_[place.file]->diagnostic(severity, place.start, place.end, std::move(message)));
  }
  return result;
}

std::string did_you_mean(std::string_view name, const std::vector<std::string_view>& candidates) {
  if (name.size() > kLongestSuggestion) return "";
  std::size_t best_distance = (name.size() + 1) / 3 + 1;
  std::string_view best;
  for (const std::string_view candidate : candidates) {
    if (candidate.size() >= name.size() + best_distance) continue;
    const std::size_t distance = edit_distance(name, candidate);
    if (distance < best_distance) {
      best_distance = distance;
      best = candidate;
    }
  }
  return best.empty() ? "" : fmt::format("; did you mean {}?", backquoted(best));
}

}  // namespace coppice::internal
