#include "cli/junit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "cli/files.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {
namespace {

std::string xml_line(std::string_view line) {
  std::string xml;
  for (const char c : escape_text(line)) {
    if (std::string_view("<>&\"").find(c) != std::string_view::npos) {
      xml += fmt::format("&#{};", int{c});
      continue;
    }
    xml += c;
    // XML has no way to write these two.
    if (xml.ends_with("\uFFFE")) xml.replace(xml.size() - 3, 3, "\\u{FFFE}");
    if (xml.ends_with("\uFFFF")) xml.replace(xml.size() - 3, 3, "\\u{FFFF}");
  }
  return xml;
}

std::string xml_case(const TestResult& result) {
  std::string xml =
      fmt::format(R"(    <testcase classname="{}" name="{}")", xml_line(result.suite), xml_line(result.name));
  if (result.is_skipped) return xml + ">\n      <skipped/>\n    </testcase>\n";
  if (result.complaint.empty()) return xml + "/>\n";
  const std::vector<std::string_view> lines = split_lines(result.complaint);
  xml += fmt::format(">\n      <failure message=\"{}\">", xml_line(lines.front()));
  for (const std::string_view line : lines) xml += xml_line(line) + '\n';
  return xml + "</failure>\n    </testcase>\n";
}

std::string xml_counts(std::span<const TestResult> results) {
  const std::size_t skipped = count_skipped(results);
  return fmt::format(R"(tests="{}" failures="{}"{})", results.size(), count_failures(results),
                     skipped == 0 ? "" : fmt::format(R"( skipped="{}")", skipped));
}

}  // namespace

std::size_t count_skipped(std::span<const TestResult> results) {
  return static_cast<std::size_t>(std::ranges::count_if(results, &TestResult::is_skipped));
}

std::size_t count_failures(std::span<const TestResult> results) {
  return static_cast<std::size_t>(std::count_if(
      results.begin(), results.end(), [](const TestResult& result) { return !result.complaint.empty(); }));
}

std::string junit_xml(std::span<const TestResult> results) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  xml += fmt::format("<testsuites {}>\n", xml_counts(results));
  while (!results.empty()) {
    const std::string& name = results.front().suite;
    const std::span<const TestResult> suite(
        results.begin(), std::find_if(results.begin(), results.end(),
                                      [&](const TestResult& result) { return result.suite != name; }));
    xml += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_line(name), xml_counts(suite));
    for (const TestResult& result : suite) xml += xml_case(result);
    xml += "  </testsuite>\n";
    results = results.subspan(suite.size());
  }
  return xml + "</testsuites>\n";
}

}  // namespace coppice::cli
