#include "cli/test_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <stdexcept>

#include "cli/escapes.hpp"
#include "cli/files.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {
namespace {

using Lines = std::span<const std::string_view>;

constexpr std::size_t kShortestRule = 3;

std::string_view trim(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t")));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

Lines trim(Lines lines) {
  while (!lines.empty() && trim(lines.front()).empty()) lines = lines.subspan(1);
  while (!lines.empty() && trim(lines.back()).empty()) lines = lines.first(lines.size() - 1);
  return lines;
}

std::string join(Lines lines) {
  std::string text;
  for (const std::string_view line : lines) text.append(line) += '\n';
  if (!text.empty()) text.pop_back();
  return text;
}

std::size_t run_length(std::string_view line, char c) {
  return std::min(line.size(), line.find_first_not_of(c));
}

std::optional<Position> read_position(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const auto line = read_number(text.substr(0, colon));
  const auto column = read_number(text.substr(colon + 1));
  if (!line || !column) return std::nullopt;
  return Position{*line, *column};
}

// False if the line is no attribute that is known and well formed.
bool read_attribute(std::string_view line, TestCase& test, bool& escaped) {
  const std::string_view name = line.substr(0, line.find_first_of(" \t"));
  const std::string_view value = trim(line.substr(name.size()));
  if (name == ":error") {
    test.expects_error = true;
    test.error_position = read_position(value);
    return value.empty() || test.error_position;
  }
  if (name == ":count") {
    test.count = value;
    return value == "infinite" ||
           (!value.empty() && value.find_first_not_of("0123456789") == std::string_view::npos);
  }
  if (name == ":start") {
    test.start = value;
    return !value.empty();
  }
  if (name == ":escaped") escaped = true;
  return name == ":escaped" && value.empty();
}

class TestReader {
 public:
  explicit TestReader(std::string_view text) : text_(text), lines_(split_lines(text)) {}

  std::vector<TestCase> read() {
    std::vector<TestCase> tests;
    std::size_t header = find_first_header();
    while (header < lines_.size()) {
      const std::size_t body = *header_end(header);
      const std::size_t next = find_next_header(header, body);
      tests.push_back(read_test(header, body, next));
      header = next;
    }
    return tests;
  }

 private:
  [[nodiscard]] bool is_rule(std::size_t line, char c) const {
    const std::size_t length = run_length(lines_[line], c);
    return length >= kShortestRule && trim(lines_[line].substr(length)) == suffix_;
  }

  // The line after the header that starts here, if one does.
  [[nodiscard]] std::optional<std::size_t> header_end(std::size_t line) const {
    if (!is_rule(line, '=')) return std::nullopt;
    for (std::size_t at = line + 1; at < lines_.size() && !is_rule(at, '-'); ++at) {
      if (is_rule(at, '=')) return at > line + 1 ? std::optional(at + 1) : std::nullopt;
    }
    return std::nullopt;
  }

  // What follows the first rule of `=` must follow every rule, so that inputs can hold bare ones.
  std::size_t find_first_header() {
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      suffix_ = trim(lines_[line].substr(run_length(lines_[line], '=')));
      if (header_end(line)) return line;
    }
    return lines_.size();
  }

  // Before the divider, a rule of another length than this test's is part of the input.
  [[nodiscard]] std::size_t find_next_header(std::size_t header, std::size_t body) const {
    bool divided = false;
    for (std::size_t line = body; line < lines_.size(); ++line) {
      divided = divided || is_rule(line, '-');
      const bool alike = run_length(lines_[line], '=') == run_length(lines_[header], '=');
      if ((divided || alike) && header_end(line)) return line;
    }
    return lines_.size();
  }

  [[nodiscard]] Lines between(std::size_t begin, std::size_t end) const {
    return Lines(lines_).subspan(begin, end - begin);
  }
  [[nodiscard]] std::size_t index_of(const std::string_view& line) const {
    return static_cast<std::size_t>(&line - lines_.data());
  }
  [[nodiscard]] std::size_t offset_of(std::size_t line) const {
    return line < lines_.size() ? static_cast<std::size_t>(lines_[line].data() - text_.data()) : text_.size();
  }

  [[nodiscard]] TestCase read_test(std::size_t header, std::size_t body, std::size_t end) const {
    TestCase test;
    test.line = header + 2;
    bool escaped = false;
    for (const std::string_view whole_line : between(header + 1, body - 1)) {
      const std::string_view line = trim(whole_line);
      if (line.empty()) continue;
      if (!line.starts_with(':')) {
        test.name.append(test.name.empty() ? "" : " ").append(line);
      } else if (!read_attribute(line, test, escaped)) {
        test.mistake = fmt::format(
            "`{}` is none of `:error`, `:error LINE:COLUMN`, `:count N`, `:count infinite`, `:start RULE` "
            "and `:escaped`",
            escape_text(line));
      }
    }

    // Trees hold no rule of `-`, so the last one is the divider.
    std::size_t divider = end;
    for (std::size_t line = body; line < end; ++line) {
      if (is_rule(line, '-')) divider = line;
    }
    const Lines input = trim(between(body, divider));
    test.input = escaped ? unescape_input(join(input), test.mistake) : join(input);
    if (!escaped && !input.empty()) test.input_line = index_of(input.front()) + 1;

    const Lines trees = trim(between(std::min(divider + 1, end), end));
    test.trees = join(trees);
    // Or --update would write over the next test.
    if (std::ranges::any_of(trees,
                            [](std::string_view line) { return run_length(line, '=') >= kShortestRule; }))
      test.mistake = "a line of `=` stands among the trees; the next test's header is not complete";
    std::size_t first = divider + 1;
    if (!trees.empty()) first = index_of(trees.front());
    if (divider == end) first = input.empty() ? body : index_of(input.back()) + 1;
    test.trees_start = offset_of(first);
    test.trees_end = offset_of(first + trees.size());
    if (text_[test.trees_start - 1] != '\n') test.trees_lead = "\n";
    if (divider == end) test.trees_lead += fmt::format("---{}\n", suffix_);
    return test;
  }

  std::string_view text_;
  std::vector<std::string_view> lines_;
  std::string_view suffix_;
};

}  // namespace

std::vector<TestCase> read_tests(std::string_view text) {
  return TestReader(text).read();
}

std::string update_tests(std::string_view text, const std::vector<TreeUpdate>& updates) {
  const bool crlf = text.substr(0, text.find('\n')).ends_with('\r');
  std::string updated;
  std::size_t copied = 0;
  for (const auto& [test, trees] : updates) {
    updated += text.substr(copied, test->trees_start - copied);
    for (const char c : test->trees_lead + trees) {
      if (c == '\n' && crlf && !updated.ends_with('\r')) updated += '\r';
      updated += c;
    }
    copied = test->trees_end;
  }
  updated.append(text.substr(copied));
  if (!std::ranges::equal(read_tests(text), read_tests(updated), {}, &TestCase::input, &TestCase::input))
    throw std::invalid_argument("with new trees, its lines of `=` and `-` would divide it in another way");
  return updated;
}

}  // namespace coppice::cli
