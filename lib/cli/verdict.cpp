#include "cli/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <sstream>
#include <stdexcept>

#include "cli/escapes.hpp"
#include "cli/files.hpp"

namespace coppice::cli {
namespace {

constexpr std::uint64_t kMostTreesWritten = 100;  // by --update
constexpr std::size_t kMostTreesShown = 5;
constexpr std::size_t kLongestTreeShown = 400;

std::string tree_text(const Tree& tree, Format format, std::uint64_t limit) {
  std::ostringstream out;
  tree.write(out, format, {.limit = limit});
  return out.str();
}

// With the lines of the test file, if the input starts at one.
std::string diagnostics_text(const Tree& tree, std::size_t input_line) {
  std::string text;
  for (Diagnostic diagnostic : tree.diagnostics()) {
    if (input_line != 0 && diagnostic.position.line != 0) diagnostic.position.line += input_line - 1;
    text += to_string(diagnostic);
  }
  return text;
}

std::string derivations(const std::string& count) {
  return count == "1" ? "1 derivation" : (count == "infinite" ? "infinitely many" : count) + " derivations";
}

// The part of a long tree around `focus`, cut at spaces.
std::string part_around(const std::string& tree, std::size_t focus) {
  if (tree.size() <= kLongestTreeShown) return tree;
  const std::size_t space =
      focus < kLongestTreeShown / 4 ? std::string::npos : tree.rfind(' ', focus - kLongestTreeShown / 4);
  const std::size_t start = space == std::string::npos ? 0 : space;
  const std::size_t end = std::min(tree.size(), tree.find(' ', focus + kLongestTreeShown / 2));
  return (start > 0 ? "..." : "") + tree.substr(start, end - start) + (end < tree.size() ? " ..." : "");
}

std::vector<std::string> without(const std::vector<std::string>& trees,
                                 const std::vector<std::string>& others) {
  std::vector<std::string> rest;
  std::set_difference(trees.begin(), trees.end(), others.begin(), others.end(), std::back_inserter(rest));
  return rest;
}

std::string describe_difference(const std::vector<std::string>& missing,
                                const std::vector<std::string>& extra) {
  std::size_t focus = 0;
  if (!missing.empty() && !extra.empty()) {
    const auto differs =
        std::mismatch(missing[0].begin(), missing[0].end(), extra[0].begin(), extra[0].end());
    focus = static_cast<std::size_t>(differs.first - missing[0].begin());
  }
  std::string text;
  for (const auto& [title, trees] : {std::pair{"expected:", &missing}, {"found:   ", &extra}}) {
    for (std::size_t i = 0; i < std::min(trees->size(), kMostTreesShown); ++i) {
      text += fmt::format("{} {}\n", title, part_around((*trees)[i], focus));
    }
  }
  return text;
}

std::string compare_trees(const TestCase& test, const Tree& tree, const std::string& count) {
  std::vector<std::string> expected;
  TreeDetail detail;
  try {
    detail = detail_of_trees(test.trees);
    expected = normalize_trees(test.trees);
  } catch (const std::invalid_argument& error) {
    return fmt::format("the expected trees are not well formed: {}\n", error.what());
  }
  const std::size_t limit = expected.size() + kMostTreesShown;
  if (expected.empty()) detail = {};
  const Format format = tree.status() == Status::error ? Format::sexp : Format::trees;
  std::vector<std::string> found = normalize_trees(tree_text(tree, format, limit), detail);
  std::sort(expected.begin(), expected.end());
  std::sort(found.begin(), found.end());
  if (found == expected) return "";
  std::string text =
      found.size() == expected.size()
          ? "the trees differ\n"
          : fmt::format("the input has {}, but the test lists {}\n", derivations(count), expected.size());
  // Where only some derivations were listed, an expected one may be among the rest.
  return text +
         describe_difference(found.size() < limit ? without(expected, found) : std::vector<std::string>(),
                             without(found, expected));
}

Verdict judge_error(const Tree& tree, std::optional<Position> expected, std::size_t input_line) {
  if (tree.status() != Status::error) return {"the input parses, but an error is expected\n"};
  if (tree.failure() != Failure::syntax && tree.failure() != Failure::encoding) {
    return {"the parse did not finish\n" + diagnostics_text(tree, input_line)};
  }
  const auto& diagnostics = tree.diagnostics();
  const Position found =
      std::find_if(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& diagnostic) {
        return diagnostic.severity == Severity::error;
      })->position;
  if (!expected || *expected == found) return {};
  return {fmt::format("the error is at {}:{} of the input, but is expected at {}:{}\n{}", found.line,
                      found.column, expected->line, expected->column, diagnostics_text(tree, input_line))};
}

// Whether a line has a `(` before any comment.
bool lists_a_tree(const TestCase& test) {
  return std::ranges::any_of(split_lines(test.trees),
                             [](std::string_view line) { return line.find('(') < line.find(';'); });
}

Verdict judge_recovery(const TestCase& test, const Tree& tree) {
  Verdict verdict = judge_error(tree, test.error_position, test.input_line);
  if (!verdict.complaint.empty() || !lists_a_tree(test)) return verdict;
  if (!tree.root()) return {"there is no recovered tree\n" + diagnostics_text(tree, test.input_line)};
  verdict.complaint = compare_trees(test, tree, "1");
  if (!verdict.complaint.empty()) verdict.new_trees = tree_text(tree, Format::sexp, 1);
  return verdict;
}

}  // namespace

Verdict judge_test(const TestCase& test, const Tree& tree) {
  if (test.must_not_parse()) return judge_recovery(test, tree);
  if (tree.status() == Status::error) {
    // As in tree-sitter, a tree with ERROR or MISSING in it needs no `:error`.
    const bool is_expected =
        tree.failure() == Failure::syntax && test.count.empty() && compare_trees(test, tree, "1").empty();
    return {is_expected && lists_a_tree(test) ? "" : diagnostics_text(tree, test.input_line)};
  }
  const std::string count = tree.count();
  if (!test.count.empty() && test.count != count) {
    return {fmt::format("the input has {}, but the test says {}\n", derivations(count), test.count)};
  }
  if (!test.count.empty() && (test.trees.empty() || count == "infinite")) return {};
  Verdict verdict{compare_trees(test, tree, count)};
  if (verdict.complaint.empty()) return verdict;
  if (read_number(count).value_or(UINT64_MAX) <= kMostTreesWritten) {
    verdict.new_trees = tree_text(tree, count == "1" ? Format::sexp : Format::trees, kMostTreesWritten);
  } else {
    verdict.complaint += fmt::format("if that is right, write `:count {}` and no trees\n", count);
  }
  return verdict;
}

Verdict judge_accepted(const Tree& tree) {
  return {tree.status() == Status::ok ? "" : diagnostics_text(tree, 0)};
}

Verdict judge_rejected(const Tree& tree) {
  return judge_error(tree, std::nullopt, 0);
}

}  // namespace coppice::cli
