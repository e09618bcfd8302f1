#include "cli/test_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <stdexcept>

#include "cli/escapes.hpp"
#include "cli/files.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {
namespace {

using Lines = std::span<const std::string_view>;

constexpr std::size_t kShortestRule = 3;

// As tree-sitter names it.
#if defined(__APPLE__)
constexpr std::string_view kPlatform = "macos";
#elif defined(__FreeBSD__)
constexpr std::string_view kPlatform = "freebsd";
#elif defined(__linux__)
constexpr std::string_view kPlatform = "linux";
#else
constexpr std::string_view kPlatform = "unix";
#endif

// That of the first line. Only where it is CR does a lone CR end a line, since an input may hold one.
std::string_view line_end_of(std::string_view text) {
  const std::string_view rest = text.substr(std::min(text.find_first_of("\r\n"), text.size()));
  if (!rest.starts_with('\r')) return "\n";
  return rest.starts_with("\r\n") ? "\r\n" : "\r";
}

std::vector<std::string_view> lines_of_tests(std::string_view text) {
  if (line_end_of(text) != "\r") return split_lines(text);
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find_first_of("\r\n")));
    text.remove_prefix(lines.back().size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  }
  return lines;
}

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

struct Header {
  TestCase test;
  bool has_attributes = false;
  bool is_escaped = false;
  std::vector<std::string> platforms;
};

// For `:name(value)`.
bool read_bracketed(std::string_view text, std::vector<std::string>& values) {
  if (!text.starts_with('(') || !text.ends_with(')')) return false;
  return !values.emplace_back(trim(text.substr(1, text.size() - 2))).empty();
}

// False if the line is no attribute that is known and well formed.
bool read_attribute(std::string_view line, Header& header) {
  TestCase& test = header.test;
  const std::string_view name = line.substr(0, line.find_first_of(" \t("));
  const std::string_view value = trim(line.substr(name.size()));
  if (name == ":language") return read_bracketed(value, test.languages);
  if (name == ":platform") return read_bracketed(value, header.platforms);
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
  bool* const flag = name == ":escaped"     ? &header.is_escaped
                     : name == ":skip"      ? &test.is_skipped
                     : name == ":fail-fast" ? &test.fails_fast
                                            : nullptr;
  if (flag == nullptr || !value.empty()) return false;
  return *flag = true;
}

// The lines between the two rules.
Header read_header(Lines lines) {
  Header header;
  TestCase& test = header.test;
  for (const std::string_view whole_line : lines) {
    const std::string_view line = trim(whole_line);
    if (line.empty()) continue;
    if (!line.starts_with(':')) {
      test.name.append(test.name.empty() ? "" : " ").append(line);
      continue;
    }
    header.has_attributes = true;
    if (read_attribute(line, header)) continue;
    test.mistake = fmt::format(
        "`{}` is none of `:error`, `:error LINE:COLUMN`, `:count N`, `:count infinite`, `:start RULE`, "
        "`:escaped`, `:skip`, `:fail-fast`, `:platform(NAME)` and `:language(NAME)`",
        escape_text(line));
  }
  if (!header.platforms.empty() && std::ranges::count(header.platforms, kPlatform) == 0)
    test.is_skipped = true;
  return header;
}

// Whether it would pass with anything at all in its input, such as the next test.
bool passes_with_any_input(const TestCase& test) {
  return test.must_not_parse() || test.is_skipped;
}

class TestReader {
 public:
  explicit TestReader(std::string_view text) : text_(text), lines_(lines_of_tests(text)) {}

  std::vector<TestCase> read() {
    std::vector<TestCase> tests;
    std::size_t header = find_first_header();
    if (const std::optional<std::size_t> broken = find_broken_header(header);
        broken && header < lines_.size()) {
      TestCase& test = tests.emplace_back();
      test.name = trim(lines_[*broken + 1]);
      test.line = *broken + 2;
      test.mistake = "this test's header is not complete; its name goes between two lines of `=`";
    }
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

  // Before the first header there may be any text, but not a rule of `=` and then one of `-`.
  [[nodiscard]] std::optional<std::size_t> find_broken_header(std::size_t end) const {
    std::map<std::string_view, std::size_t> first_rules;  // by their marks
    for (std::size_t line = 0; line < end; ++line) {
      const std::string_view text = lines_[line];
      if (const std::size_t length = run_length(text, '='); length >= kShortestRule)
        first_rules.try_emplace(trim(text.substr(length)), line);
      const auto opened = first_rules.find(trim(text.substr(run_length(text, '-'))));
      if (run_length(text, '-') >= kShortestRule && opened != first_rules.end()) return opened->second;
    }
    return std::nullopt;
  }

  // Before the divider, a header with rules of another length may be part of the input.
  [[nodiscard]] std::size_t find_next_header(std::size_t header, std::size_t body) const {
    const TestCase test = read_header(between(header + 1, body - 1)).test;
    bool divided = false;
    for (std::size_t line = body; line < lines_.size(); ++line) {
      divided = divided || is_rule(line, '-');
      if (header_end(line) && (divided || are_alike(line, header) || ends_undivided(test, line))) return line;
    }
    return lines_.size();
  }

  // A test that needs no trees needs no divider, so a header in it starts the next test if it looks like one.
  [[nodiscard]] bool ends_undivided(const TestCase& test, std::size_t header) const {
    if (!passes_with_any_input(test) && test.count.empty()) return false;
    const std::size_t body = *header_end(header);
    if (trim(lines_[header - 1]).empty() || read_header(between(header + 1, body - 1)).has_attributes)
      return true;
    if (!passes_with_any_input(test)) return false;
    // It is input only if a divider comes next, with no trees.
    std::size_t line = body;
    while (line < lines_.size() && !is_rule(line, '-') && !is_rule(line, '=')) ++line;
    if (line == lines_.size() || !is_rule(line, '-')) return true;
    const Lines rest = between(line + 1, lines_.size());
    const auto next = std::ranges::find_if(rest, [](std::string_view text) { return !trim(text).empty(); });
    return next != rest.end() && !is_rule(index_of(*next), '=');
  }

  // A rule of `=` that is in no whole header, and is like this test's own or comes after a divider.
  [[nodiscard]] bool holds_broken_header(Lines input, std::size_t header, std::size_t body) const {
    bool divided = false;
    for (const std::string_view& text : input) {
      const std::size_t line = index_of(text);
      divided = divided || is_rule(line, '-');
      if (is_rule(line, '=') && &text != &input.back() &&
          (divided || are_alike(line, header) || are_alike(line, body - 1)))
        return true;
    }
    return false;
  }

  [[nodiscard]] bool are_alike(std::size_t rule, std::size_t other) const {
    return run_length(lines_[rule], '=') == run_length(lines_[other], '=');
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
    const Header head = read_header(between(header + 1, body - 1));
    const bool escaped = head.is_escaped;
    TestCase test = head.test;
    test.line = header + 2;

    // Trees hold no rule of `-`, so the last one is the divider.
    std::size_t divider = end;
    for (std::size_t line = body; line < end; ++line) {
      if (is_rule(line, '-')) divider = line;
    }
    const Lines input = trim(between(body, divider));
    test.input = escaped ? unescape_input(join(input), test.mistake) : join(input);
    if (!escaped && !input.empty()) test.input_line = index_of(input.front()) + 1;

    if (passes_with_any_input(test) && holds_broken_header(input, header, body))
      test.mistake = "a line of `=` stands in the input; this test's header or the next is not complete";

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
    if (const char last = text_[test.trees_start - 1]; last != '\n' && last != line_end_of(text_).back())
      test.trees_lead = "\n";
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
  const std::string_view line_end = line_end_of(text);
  std::string updated;
  std::size_t copied = 0;
  for (const auto& [test, trees] : updates) {
    updated += text.substr(copied, test->trees_start - copied);
    for (const char c : test->trees_lead + trees) {
      const bool is_half_done = line_end == "\r\n" && updated.ends_with('\r');
      updated += c == '\n' && !is_half_done ? line_end : std::string_view(&c, 1);
    }
    copied = test->trees_end;
  }
  updated.append(text.substr(copied));
  if (!std::ranges::equal(read_tests(text), read_tests(updated), {}, &TestCase::input, &TestCase::input))
    throw std::invalid_argument("with new trees, its lines of `=` and `-` would divide it in another way");
  return updated;
}

}  // namespace coppice::cli
