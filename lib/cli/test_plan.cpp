#include "cli/test_plan.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include "cli/files.hpp"
#include "cli/grammar_cache.hpp"
#include "cli/test_file.hpp"

namespace coppice::cli {
namespace {

namespace fs = std::filesystem;

// Nearest first.
std::vector<fs::path> folders_above(const fs::path& file) {
  std::vector<fs::path> folders;
  for (fs::path at = fs::absolute(file).lexically_normal().parent_path(); at.has_relative_path();
       at = at.parent_path()) {
    folders.push_back(at);
  }
  return folders;
}

// One spelling for each grammar file, short where it is under the working folder.
std::string grammar_spelling(const fs::path& file) {
  const fs::path absolute = fs::absolute(file).lexically_normal();
  const fs::path relative = absolute.lexically_relative(fs::current_path());
  return (relative.empty() || *relative.begin() == ".." ? absolute : relative).string();
}

// The nearest FOLDER/FOLDER.cop.
std::optional<std::string> named_folder_grammar(const fs::path& file) {
  for (const fs::path& folder : folders_above(file)) {
    const fs::path grammar = folder / (folder.filename().string() + ".cop");
    if (is_file(grammar)) return grammar_spelling(grammar);
  }
  return std::nullopt;
}

// The nearest folder that has grammars or a bundled grammar's name decides, and must leave no choice.
std::optional<std::string> other_folder_grammar(const fs::path& file) {
  for (const fs::path& folder : folders_above(file)) {
    std::vector<fs::path> grammars;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
      if (entry->path().extension() == ".cop" && is_file(entry->path())) grammars.push_back(entry->path());
    }
    if (grammars.size() > 1) return std::nullopt;
    if (grammars.size() == 1) return grammar_spelling(grammars.front());
    if (is_bundled(folder.filename().string())) return folder.filename().string();
  }
  return std::nullopt;
}

void choose_grammar(TestSource& source) {
  if (source.kind != TestSource::Kind::test_file) {
    source.grammar = source.language = Grammar::bundled_name_for(source.path).value_or("");
    if (source.grammar.empty()) source.problem = "a suite needs a grammar; name one with -g";
    return;
  }
  const fs::path beside = fs::path(source.path).replace_extension(".cop");
  const std::optional<std::string> named = named_folder_grammar(source.path);
  if (is_file(beside)) {
    source.grammar = grammar_spelling(beside);
  } else {
    source.grammar = named ? *named : other_folder_grammar(source.path).value_or("");
  }
  source.language = named.value_or(source.grammar);
  if (source.grammar.empty()) {
    source.lacks_grammar = true;
    source.problem = "there is no grammar for these tests; put " + escape_text(beside.filename().string()) +
                     " beside them, or name one with -g";
  }
}

// By the nearest of so many folders above the file that has a telling name.
std::optional<TestSource::Kind> suite_kind(const fs::path& file, std::size_t levels) {
  const std::vector<fs::path> folders = folders_above(file);
  for (std::size_t level = 0; level < std::min(levels, folders.size()); ++level) {
    const std::string name = folders[level].filename().string();
    if (name.starts_with("accept")) return TestSource::Kind::accept;
    if (name == "reject") return TestSource::Kind::reject;
    if (name == "either") return TestSource::Kind::either;
  }
  return std::nullopt;
}

void add_source(std::vector<TestSource>& sources, TestSource::Kind kind, std::string path,
                std::string problem = "") {
  sources.push_back({kind, std::move(path), "", "", std::move(problem)});
}

std::optional<TestSource::Kind> suite_kind_in(const std::string& folder, const std::string& path) {
  if (last_name(path).starts_with('.')) return std::nullopt;
  const fs::path inside = fs::path(path).lexically_relative(folder);
  return suite_kind(path, static_cast<std::size_t>(std::distance(inside.begin(), inside.end())));
}

bool is_named_as_source(const fs::path& path) {
  return path.extension() == ".test" || path.extension() == ".cop" || path.extension() == ".copc";
}

void add_test_folder(const std::string& folder, const TestSettings& settings,
                     std::vector<TestSource>& sources) {
  std::vector<FoundFile> files;
  visit_files(folder, settings.walk, [&](FoundFile file) { files.push_back(std::move(file)); });
  const auto is_test = [](const FoundFile& file) { return file.path.ends_with(".test"); };
  const bool may_be_suite = !settings.grammar.empty() || std::none_of(files.begin(), files.end(), is_test);
  const std::size_t before = sources.size();
  for (const FoundFile& file : files) {
    if (is_test(file) || !file.problem.empty()) {
      add_source(sources, TestSource::Kind::test_file, file.path, file.problem);
    } else if (const auto kind = may_be_suite ? suite_kind_in(folder, file.path) : std::nullopt) {
      add_source(sources, *kind, file.path);
    }
  }
  if (sources.size() == before) {
    add_source(sources, TestSource::Kind::test_file, folder,
               "this folder has no .test file, and no file under accept*/ or reject/");
  }
}

}  // namespace

std::vector<TestSource> plan_tests(const TestSettings& settings) {
  std::vector<TestSource> sources;
  for (const std::string& path : settings.paths) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error) {
      add_source(sources, TestSource::Kind::test_file, path, "cannot read this file: " + error.message());
    } else if (fs::is_directory(status)) {
      add_test_folder(path, settings, sources);
    } else {
      const auto kind = path.ends_with(".test") ? std::nullopt : suite_kind(path, 1);
      add_source(sources, kind.value_or(TestSource::Kind::test_file), path);
    }
  }
  for (TestSource& source : sources) {
    source.grammar = source.language = settings.grammar;
    if (source.problem.empty() && source.grammar.empty()) choose_grammar(source);
  }
  return sources;
}

std::string grammar_for_language(const TestSource& source, const std::string& name) {
  const fs::path own = source.grammar;
  if (own.stem() == name) return source.grammar;
  const std::string file = name + ".cop";
  std::vector<fs::path> folders = folders_above(source.path);
  if (!own.empty() && !is_bundled(source.grammar)) folders.insert(folders.begin(), own.parent_path());
  for (const fs::path& folder : folders) {
    for (const fs::path& grammar : {folder / file, folder / name / file}) {
      if (is_file(grammar)) return grammar_spelling(grammar);
    }
  }
  return is_bundled(name) ? name : "";
}

void check_report_path(const std::string& report, const std::vector<TestSource>& sources) {
  const std::optional<FileId> id = file_id(report);
  const auto is_report = [&](const TestSource& source) {
    return id && (file_id(source.path) == id || file_id(source.grammar) == id);
  };
  const auto holds_tests = [&] {
    const std::string text = decode_text(read_if_present(report)).text;
    if (text.find("<testsuites") != std::string::npos) return false;
    return !read_tests(text).empty() || (!text.empty() && !report.ends_with(".xml") && suite_kind(report, 1));
  };
  if (is_named_as_source(report) || is_named_as_source(real_path(report)) ||
      std::ranges::any_of(sources, is_report) || holds_tests())
    throw FileError(
        report, "--junit would write its report over a test or a grammar; give it a name such as report.xml");
}

bool is_watched(const TestSettings& settings, const GrammarCache& /*grammars*/, const std::string& folder,
                const std::string& path) {
  if (is_named_as_source(last_name(path))) return true;
  const bool is_report =
      last_name(path) == last_name(settings.junit) && real_path(path) == real_path(settings.junit);
  return !is_report && suite_kind_in(folder, path);
}

}  // namespace coppice::cli
