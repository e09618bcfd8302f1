// `coppice test`
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "cli/commands.hpp"
#include "cli/coverage.hpp"
#include "cli/files.hpp"
#include "cli/grammar_cache.hpp"
#include "cli/junit.hpp"
#include "cli/progress.hpp"
#include "cli/saved_text.hpp"
#include "cli/test_plan.hpp"
#include "cli/verdict.hpp"

namespace coppice::cli {
namespace {

class TestRun {
 public:
  TestRun(const TestSettings& settings, GrammarCache& grammars, Console& console)
      : settings_(settings), console_(console), grammars_(grammars) {}

  Exit run() {
    if (!settings_.grammar.empty()) grammars_.get(settings_.grammar);
    const std::vector<TestSource> sources = plan_tests(settings_);
    Progress progress(console_, sources.size());
    for (std::size_t done = 0; done < sources.size(); ++done) {
      progress.update(done);
      run_source(sources[done]);
    }
    const bool covered = coverage_.report(console_);
    const std::size_t failed = count_failures(results_);
    console_.output(fmt::format("{} passed, {} failed\n", results_.size() - failed, failed));
    if (!settings_.junit.empty()) write_file(settings_.junit, junit_xml(results_));
    if (trouble_) return Exit::trouble;
    return failed == 0 && covered ? Exit::success : Exit::failure;
  }

 private:
  void run_source(const TestSource& source) {
    if (broken_grammars_.contains(source.grammar)) {
      return give_up(source, {make_diagnostic(Severity::error, source.path,
                                              "not run, since its grammar does not load")});
    }
    try {
      if (!source.problem.empty()) throw FileError(source.path, source.problem);
      const Grammar& grammar = grammars_.get(source.grammar);
      if (settings_.coverage) coverage_.expect(source.language, grammar);
      if (source.kind == TestSource::Kind::test_file) {
        run_test_file(source);
      } else {
        run_suite_file(source, grammar);
      }
    } catch (const FileError& error) {
      give_up(source, {error.diagnostic()});
    } catch (const GrammarError& error) {
      broken_grammars_.insert(source.grammar);
      give_up(source, error.diagnostics());
    }
  }

  // A file that cannot be run counts as one failed test.
  void give_up(const TestSource& source, const std::vector<Diagnostic>& diagnostics) {
    trouble_ = true;
    console_.report(diagnostics);
    std::string complaint;
    for (const Diagnostic& diagnostic : diagnostics) complaint += to_string(diagnostic);
    results_.push_back({source.path, source.path, std::move(complaint)});
  }

  void run_suite_file(const TestSource& source, const Grammar& grammar) {
    const Tree tree = grammar.parse_file(source.path, settings_.parse_options);
    if (tree.failure() == Failure::unreadable) return give_up(source, tree.diagnostics());
    if (source.kind == TestSource::Kind::either) return;
    Verdict verdict = source.kind == TestSource::Kind::accept ? judge_accepted(tree) : judge_rejected(tree);
    if (settings_.coverage && verdict.complaint.empty()) coverage_.add(source.language, tree);
    const std::filesystem::path path = source.path;
    record(source.path,
           {path.parent_path().string(), path.filename().string(), std::move(verdict.complaint)});
  }

  void run_test_file(const TestSource& source) {
    const SavedText file(source.path, console_);
    const std::vector<TestCase> tests = read_tests(file.text());
    if (tests.empty())
      throw FileError(source.path,
                      "this file has no test; each begins with its name between two lines of `===`");
    std::vector<TreeUpdate> updates;
    for (const TestCase& test : tests) {
      Verdict verdict = run_case(source, test);
      if (settings_.update && !verdict.new_trees.empty()) {
        updates.push_back({&test, std::move(verdict.new_trees)});
      } else {
        record(fmt::format("{}:{}: {}", source.path, test.line, test.name),
               {source.path, test.name, std::move(verdict.complaint)});
      }
    }
    if (updates.empty()) return;
    try {
      file.replace(update_tests(file.text(), updates));
    } catch (const std::invalid_argument& error) {
      throw FileError(source.path, std::string("this file is left as it is: ") + error.what());
    }
    for (const TreeUpdate& update : updates) {
      console_.output(fmt::format("updated {}:{}: {}\n", escape_text(source.path), update.test->line,
                                  escape_text(update.test->name)));
      results_.push_back({source.path, update.test->name, ""});
    }
  }

  Verdict run_case(const TestSource& source, const TestCase& test) {
    if (!test.mistake.empty()) return {test.mistake + '\n'};
    ParseOptions options = settings_.parse_options;
    options.path = test.input_line != 0 ? source.path : "<input>";
    options.encoding = "UTF-8";  // the file is already decoded, whatever a comment in the input says
    try {
      const Tree tree = grammars_.get(source.grammar, test.start).parse(test.input, options);
      Verdict verdict = judge_test(test, tree);
      const bool passes = verdict.complaint.empty() || (settings_.update && !verdict.new_trees.empty());
      if (settings_.coverage && passes) coverage_.add(source.language, tree);
      return verdict;
    } catch (const GrammarError& bad_start) {
      return {bad_start.what()};
    }
  }

  void record(const std::string& title, TestResult result) {
    if (!result.complaint.empty()) {
      std::string text = fmt::format(
          "{} {}\n", console_.output_has_color() ? "\x1b[1;31mFAIL\x1b[0m" : "FAIL", escape_text(title));
      for (const std::string_view line : split_lines(result.complaint)) text += fmt::format("  {}\n", line);
      console_.output(text);
    }
    results_.push_back(std::move(result));
  }

  const TestSettings& settings_;
  Console& console_;
  GrammarCache& grammars_;
  std::set<std::string> broken_grammars_;
  Coverage coverage_;
  std::vector<TestResult> results_;
  bool trouble_ = false;
};

}  // namespace

Exit run_test(const TestSettings& settings, GrammarCache& grammars, Console& console) {
  return TestRun(settings, grammars, console).run();
}

}  // namespace coppice::cli
