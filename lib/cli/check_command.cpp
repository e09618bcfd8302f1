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

}  // namespace

Exit run_check(const CheckSettings& settings, GrammarCache& grammars, Console& console) {
  const CheckReport report = check(grammars.get(settings.grammar), {settings.budget, settings.limit});
  console.report(report.warnings);
  const std::size_t shown = std::min<std::uint64_t>(report.forks.size(), settings.limit);
  for (std::size_t i = 0; i < shown; ++i) console.output(describe_fork(report.forks[i]));
  if (shown < report.forks.size())
    console.output(fmt::format("and {} more forks; --limit shows them\n", report.forks.size() - shown));
  for (const CheckReport::Ambiguity& ambiguity : report.ambiguities)
    console.output(describe_ambiguity(ambiguity));
  console.output(fmt::format("{}: {}\n", escape_text(settings.grammar), describe_verdict(report)));
  return report.verdict == CheckReport::Verdict::ambiguous ? Exit::failure : Exit::success;
}

}  // namespace coppice::cli
