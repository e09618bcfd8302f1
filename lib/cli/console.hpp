// Standard output, standard error and the exit status.
#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"

namespace coppice::cli {

// A run ends with the greatest that it has met.
enum class Exit { success = 0, failure = 1, trouble = 2 };

Diagnostic make_diagnostic(Severity severity, std::string path, std::string message);

// Empty if it is not set.
std::string_view environment(const char* name);

// Safe to use from many threads at once.
class Console {
 public:
  Console();

  [[nodiscard]] bool output_is_terminal() const { return output_is_terminal_; }
  [[nodiscard]] bool output_has_color() const { return color_ && output_is_terminal_; }
  // False once a write has failed.
  [[nodiscard]] bool output_is_open() const { return output_error_ == 0; }

  void output(std::string_view text);
  void flush();
  void message(std::string_view text);
  [[nodiscard]] std::string render(const std::vector<Diagnostic>& diagnostics) const;
  void report(const std::vector<Diagnostic>& diagnostics) { message(render(diagnostics)); }

  // On a terminal, shows a line that the next text replaces.
  void show_progress(std::string_view line);

  // Flushes. A failed write is trouble, unless the reader just closed the pipe.
  Exit finish(Exit status);

 private:
  void write_output(std::string_view text);
  void flush_output();
  void clear_progress();

  bool output_is_terminal_;
  bool messages_are_terminal_;
  bool color_;
  bool progress_shows_ = false;
  std::string unwritten_;
  std::atomic<int> output_error_ = 0;
  std::mutex mutex_;
};

}  // namespace coppice::cli
