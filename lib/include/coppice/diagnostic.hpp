// Messages about a place in a grammar or an input.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "coppice/export.h"

namespace coppice {

/// Lines and columns start at 1. Columns count code points; LF, CRLF and CR each end a line.
struct Position {
  std::size_t line = 0;
  std::size_t column = 0;
  friend bool operator==(const Position&, const Position&) = default;
};

/// What an offset or a column counts. Python indexes a `str` by code points, and editors mostly by UTF-16.
enum class Unit { bytes, code_points, utf16 };

enum class Severity { warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  std::string path;
  Position position;      ///< Line 0 if the message is about the file as a whole.
  std::size_t start = 0;  ///< Bytes of the UTF-8 text.
  std::size_t end = 0;
  std::string message;
  std::string excerpt;  ///< The source line and a caret line, safe for a terminal. May be empty.
};

/// `path:line:column: error: message`, then the excerpt. Ends in a line break.
COPPICE_API std::string to_string(const Diagnostic& diagnostic, bool color = false);

/// A grammar could not be loaded. `what()` is the text of all its diagnostics.
class COPPICE_API GrammarError : public std::runtime_error {
 public:
  explicit GrammarError(std::vector<Diagnostic> diagnostics);
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const noexcept { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace coppice
