// `coppice check`
#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/files.hpp"

namespace coppice::cli {
namespace {

std::string heading(const CheckReport::Place& place) {
  return fmt::format("{}:{}:{}", escape_text(place.path), place.position.line, place.position.column);
}

// Each line is indented, so that a text cannot pass for a part of the report.
std::string indented(std::string_view text) {
  std::string shown;
  for (const std::string_view line : split_lines(text)) shown += fmt::format("    {}\n", escape_text(line));
  return text.empty() ? "    (the empty text)\n" : shown;
}

std::string side_by_side(const std::array<std::string, 2>& trees) {
  const std::array sides{split_lines(trees[0]), split_lines(trees[1])};
  std::size_t width = 0;
  for (const std::string_view line : sides[0]) width = std::max(width, line.size());
  std::string shown;
  for (std::size_t row = 0; row < std::max(sides[0].size(), sides[1].size()); ++row) {
    const auto cell = [&](std::size_t side) { return row < sides[side].size() ? sides[side][row] : ""; };
    shown += fmt::format("    {:<{}}  |{}{}\n", cell(0), width, cell(1).empty() ? "" : "  ", cell(1));
  }
  return shown;
}

std::string describe_fork(const CheckReport::Fork& fork) {
  std::string text = fmt::format("{}: fork: {}\n", heading(fork.place), fork.message);
  if (fork.input) text += indented(std::string(*fork.input).insert(fork.offset, "•"));
  return text;
}

std::string describe_ambiguity(const CheckReport::Ambiguity& ambiguity) {
  std::string text = fmt::format("{}: ambiguity: this input has several trees\n{}", heading(ambiguity.place),
                                 indented(ambiguity.input));
  if (!ambiguity.trees[0].empty()) text += "  two readings:\n" + side_by_side(ambiguity.trees);
  return text + (ambiguity.cure ? fmt::format("  cure: {}\n", ambiguity.cure->advice)
                                : "  no single declaration was found that cures it\n");
}

std::string describe_verdict(const CheckReport& report) {
  if (report.verdict == CheckReport::Verdict::unambiguous)
    return "the parser never forks: the grammar is proven unambiguous and linear";
  if (report.verdict == CheckReport::Verdict::ambiguous) return "the grammar is ambiguous";
  return fmt::format("the parser can fork, but none of {} texts is ambiguous; --budget tries more",
                     report.texts_tried);
}

std::string report_as_text(const CheckReport& report, const CheckSettings& settings) {
  std::string text;
  const std::size_t shown = std::min<std::uint64_t>(report.forks.size(), settings.limit);
  for (std::size_t i = 0; i < shown; ++i) text += describe_fork(report.forks[i]);
  if (shown < report.forks.size())
    text += fmt::format("forks not shown: {}; raise --limit\n", report.forks.size() - shown);
  for (const CheckReport::Ambiguity& ambiguity : report.ambiguities) text += describe_ambiguity(ambiguity);
  return text + fmt::format("{}: {}\n", escape_text(settings.grammar), describe_verdict(report));
}

std::string place_as_json(const CheckReport::Place& place) {
  return fmt::format(R"("path":{},"line":{},"column":{})", quote_text(place.path), place.position.line,
                     place.position.column);
}

std::string json_array(const auto& items, auto members_of) {
  std::string text;
  for (const auto& item : items) text += fmt::format("{}{{{}}}", text.empty() ? "" : ",", members_of(item));
  return "[" + text + "]";
}

std::string cure_as_json(const CheckReport::Cure& cure) {
  const std::string labels = json_array(cure.labels, [](const CheckReport::Cure::Label& label) {
    return fmt::format(R"({},"name":{})", place_as_json(label.place), quote_text(label.name));
  });
  return fmt::format(R"({{"declaration":{},"labels":{}}})", quote_text(cure.declaration), labels);
}

std::string report_as_json(const CheckReport& report) {
  const std::string forks = json_array(report.forks, [](const CheckReport::Fork& fork) {
    return fmt::format(R"({},"message":{},"input":{})", place_as_json(fork.place), quote_text(fork.message),
                       fork.input ? quote_text(*fork.input) : "null");
  });
  const std::string ambiguities = json_array(report.ambiguities, [](const CheckReport::Ambiguity& it) {
    return fmt::format(R"({},"input":{},"cure":{})", place_as_json(it.place), quote_text(it.input),
                       it.cure ? cure_as_json(*it.cure) : "null");
  });
  constexpr std::array kVerdicts{"unambiguous", "ambiguous", "unknown"};
  return fmt::format(R"({{"verdict":"{}","forks":{},"ambiguities":{}}})"
                     "\n",
                     kVerdicts.at(static_cast<std::size_t>(report.verdict)), forks, ambiguities);
}

}  // namespace

Exit run_check(const CheckSettings& settings, GrammarCache& grammars, Console& console) {
  const CheckReport report = check(grammars.get(settings.grammar), {settings.budget, settings.limit});
  console.report(report.warnings);
  console.output(settings.json ? report_as_json(report) : report_as_text(report, settings));
  return report.verdict == CheckReport::Verdict::ambiguous ? Exit::failure : Exit::success;
}

}  // namespace coppice::cli
