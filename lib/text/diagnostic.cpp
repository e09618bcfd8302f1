#include "coppice/diagnostic.hpp"

#include <fmt/core.h>

#include <string_view>
#include <utility>

#include "text/quote.hpp"

namespace coppice {
namespace {

constexpr std::string_view kBold = "1";
constexpr std::string_view kRed = "1;31";
constexpr std::string_view kGreen = "1;32";
constexpr std::string_view kYellow = "1;33";

std::string joined(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += to_string(diagnostic);
  return text;
}

}  // namespace

std::string to_string(const Diagnostic& diagnostic, bool color) {
  const auto paint = [color](std::string_view style, std::string_view text) {
    return color ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
  };
  std::string place = internal::printable(diagnostic.path);
  if (diagnostic.position.line != 0) {
    place += fmt::format("{}{}:{}", place.empty() ? "" : ":", diagnostic.position.line,
                         diagnostic.position.column);
  }
  std::string text = place.empty() ? "" : paint(kBold, place + ':') + ' ';
  text += diagnostic.severity == Severity::error ? paint(kRed, "error:") : paint(kYellow, "warning:");
  text += fmt::format(" {}\n", diagnostic.message);

  const std::string_view excerpt = diagnostic.excerpt;
  if (excerpt.ends_with('^')) {
    text += fmt::format("{}{}\n", excerpt.substr(0, excerpt.size() - 1), paint(kGreen, "^"));
  } else if (!excerpt.empty()) {
    text += fmt::format("{}\n", excerpt);
  }
  return text;
}

GrammarError::GrammarError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(joined(diagnostics)), diagnostics_(std::move(diagnostics)) {}

}  // namespace coppice
