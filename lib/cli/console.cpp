#include "cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "cli/descriptor.hpp"

namespace coppice::cli {
namespace {

constexpr std::size_t kMostUnwritten = std::size_t{1} << 16U;

void write_to_stderr(std::string_view text) {
  write_all(STDERR_FILENO, text);
}

std::size_t terminal_width() {
  constexpr std::size_t kUsualWidth = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : kUsualWidth;
}

}  // namespace

Diagnostic make_diagnostic(Severity severity, std::string path, std::string message) {
  return {severity, std::move(path), {}, 0, 0, std::move(message), ""};
}

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

Console::Console()
    : output_is_terminal_(isatty(STDOUT_FILENO) != 0),
      messages_are_terminal_(isatty(STDERR_FILENO) != 0 && environment("TERM") != "dumb"),
      color_(environment("NO_COLOR").empty() && environment("TERM") != "dumb") {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  unwritten_.reserve(kMostUnwritten);
}

void Console::output(std::string_view text) {
  if (text.empty()) return;
  const std::lock_guard lock(mutex_);
  if (output_is_terminal_) clear_progress();
  if (unwritten_.size() + text.size() > kMostUnwritten) flush_output();
  if (text.size() > kMostUnwritten) return write_output(text);
  unwritten_ += text;
  if (output_is_terminal_ && text.find('\n') != std::string_view::npos) flush_output();
}

void Console::flush() {
  const std::lock_guard lock(mutex_);
  flush_output();
}

void Console::message(std::string_view text) {
  if (text.empty()) return;
  const std::lock_guard lock(mutex_);
  clear_progress();
  flush_output();  // keeps the order where both streams go to one place
  write_to_stderr(text);
}

std::string Console::render(const std::vector<Diagnostic>& diagnostics) const {
  std::string text;
  for (Diagnostic diagnostic : diagnostics) {
    if (diagnostic.path.empty()) diagnostic.path = "coppice";
    text += to_string(diagnostic, color_ && messages_are_terminal_);
  }
  return text;
}

void Console::show_progress(std::string_view line) {
  if (!messages_are_terminal_) return;
  const std::lock_guard lock(mutex_);
  write_to_stderr('\r' + std::string(line.substr(0, terminal_width() - 1)));
  progress_shows_ = true;
}

void Console::clear_progress() {
  if (std::exchange(progress_shows_, false)) write_to_stderr("\r\x1b[K");
}

void Console::write_output(std::string_view text) {
  if (output_is_open() && !write_all(STDOUT_FILENO, text)) output_error_ = errno;
}

void Console::flush_output() {
  write_output(unwritten_);
  unwritten_.clear();
}

Exit Console::finish(Exit status) {
  clear_progress();
  flush_output();
  if (output_is_open() || output_error_ == EPIPE) return status;
  report({make_diagnostic(Severity::error, "",
                          "cannot write the output: " + std::generic_category().message(output_error_))});
  return Exit::trouble;
}

}  // namespace coppice::cli
