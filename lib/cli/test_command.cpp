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
#include "cli/write_file.hpp"

namespace coppice::cli {
namespace {

class TestRun {
 public:
  TestRun(const TestSettings& settings, GrammarCache& grammars, Console& console)
      : settings_(settings), console_(console), grammars_(grammars) {}

  Exit run() {
    const std::vector<TestSource> sources = plan_tests(settings_);
    if (!settings_.junit.empty()) check_report_path(settings_.junit, sources);
    try {
      if (!settings_.grammar.empty()) grammars_.get(settings_.grammar);
    } catch (const GrammarError& error) {
      give_up(settings_.grammar, error.diagnostics());
      write_report();
      return Exit::trouble;
    }
    Progress progress(console_, sources.size());
    for (std::size_t done = 0; done < sources.size() && !has_stopped_; ++done) {
      progress.update(done);
      run_source(sources[done]);
    }
    const std::vector<TestResult> gaps =
        has_stopped_ ? std::vector<TestResult>() : coverage_.report(console_);
    const std::size_t failed = count_failures(results_);
    const std::size_t skipped = count_skipped(results_);
    if (has_stopped_) console_.output("stopped by :fail-fast\n");
    if (skipped > 0) console_.output(fmt::format("{} skipped\n", skipped));
    console_.output(fmt::format("{} passed, {} failed\n", results_.size() - failed - skipped, failed));
    results_.insert(results_.end(), gaps.begin(), gaps.end());
    write_report();
    if (trouble_) return Exit::trouble;
    return failed == 0 && gaps.empty() ? Exit::success : Exit::failure;
  }

 private:
  void write_report() {
    console_.flush();  // the report may go the same way
    if (!settings_.junit.empty()) write_file(settings_.junit, junit_xml(results_));
  }

  void run_source(const TestSource& source) {
    if (broken_grammars_.contains(source.grammar)) {
      return give_up(source.path, {make_diagnostic(Severity::error, source.path,
                                                   "not run, since its grammar does not load")});
    }
    try {
      if (source.lacks_grammar) return run_test_file(source);
      if (!source.problem.empty()) throw FileError(source.path, source.problem);
      const Grammar& grammar = grammars_.get(source.grammar);
      if (settings_.coverage) coverage_.expect(source.language, grammar);
      if (source.kind == TestSource::Kind::test_file) {
        run_test_file(source);
      } else {
        run_suite_file(source, grammar);
      }
    } catch (const FileError& error) {
      give_up(source.path, {error.diagnostic()});
    } catch (const GrammarError& error) {
      broken_grammars_.insert(source.grammar);
      give_up(source.path, error.diagnostics());
    }
  }

  // A file that cannot be run counts as one failed test.
  void give_up(const std::string& path, const std::vector<Diagnostic>& diagnostics) {
    trouble_ = true;
    console_.report(diagnostics);
    std::string complaint;
    for (const Diagnostic& diagnostic : diagnostics) complaint += to_string(diagnostic);
    results_.push_back({path, path, std::move(complaint)});
  }

  void run_suite_file(const TestSource& source, const Grammar& grammar) {
    const Tree tree = grammar.parse_file(source.path, settings_.parse_options);
    if (tree.failure() == Failure::unreadable) return give_up(source.path, tree.diagnostics());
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
    if (source.lacks_grammar && (tests.empty() || std::ranges::any_of(tests, [](const TestCase& test) {
                                   return test.languages.empty();
                                 })))
      throw FileError(source.path, source.problem);
    if (tests.empty())
      throw FileError(source.path,
                      "this file has no test; each begins with its name between two lines of `===`");
    std::vector<TreeUpdate> updates;
    for (const TestCase& test : tests) {
      if (has_stopped_) break;
      if (test.is_skipped && test.mistake.empty()) {
        results_.push_back({source.path, test.name, "", true});
        continue;
      }
      Verdict verdict = run_case(source, test);
      if (settings_.update && !verdict.new_trees.empty()) {
        updates.push_back({&test, std::move(verdict.new_trees)});
      } else {
        has_stopped_ = test.fails_fast && !verdict.complaint.empty();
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
    if (test.languages.empty()) return run_case_by(source.grammar, source, test);
    for (const std::string& language : test.languages) {
      const std::string grammar = grammar_for_language(source, language);
      if (grammar.empty())
        return {fmt::format("there is no `{0}.cop` for `:language({0})`, nor such a bundled grammar\n",
                            escape_text(language))};
      Verdict verdict = run_case_by(grammar, source, test);
      if (test.languages.size() > 1) verdict.new_trees.clear();  // they might suit just this one
      if (!verdict.complaint.empty()) return verdict;
    }
    return {};
  }

  Verdict run_case_by(const std::string& grammar, const TestSource& source, const TestCase& test) {
    ParseOptions options = settings_.parse_options;
    options.path = test.input_line != 0 ? source.path : "<input>";
    options.encoding = "UTF-8";  // the file is already decoded, whatever a comment in the input says
    try {
      const Tree tree = grammars_.get(grammar, test.start).parse(test.input, options);
      Verdict verdict = judge_test(test, tree);
      const bool passes = verdict.complaint.empty() || (settings_.update && !verdict.new_trees.empty());
      if (settings_.coverage && passes && grammar == source.grammar) coverage_.add(source.language, tree);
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
  bool has_stopped_ = false;
};

}  // namespace

Exit run_test(const TestSettings& settings, GrammarCache& grammars, Console& console) {
  return TestRun(settings, grammars, console).run();
}

}  // namespace coppice::cli
