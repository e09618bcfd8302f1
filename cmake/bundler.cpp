// Runs during the build: writes the source that defines what lib/api/bundled.hpp declares.
// Usage: coppice_bundler OUTPUT GRAMMARS_FOLDER FILE.cop...
#include <fmt/core.h>

#include <cstdio>
#include <exception>
#include <filesystem>
#include <fstream>
#include <future>
#include <iterator>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/engine.hpp"
#include "grammar/model.hpp"
#include "notation/load.hpp"

namespace coppice::internal {
namespace {

namespace fs = std::filesystem;

using Files = std::map<std::string, std::string, std::less<>>;  // text by path under grammars/

struct BuiltLanguage {
  std::string root;
  std::vector<std::string> extensions;
  std::string image;
};
using Languages = std::map<std::string, BuiltLanguage>;

std::string read_file(const fs::path& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in) throw std::runtime_error(fmt::format("{}: error: cannot read this file", path.string()));
  return {std::istreambuf_iterator<char>(in), std::istreambuf_iterator<char>()};
}

void write_file(const fs::path& path, const std::string& text) {
  std::ofstream out(path, std::ios::binary);
  out << text << std::flush;
  if (!out) throw std::runtime_error(fmt::format("{}: error: cannot write this file", path.string()));
}

// A module need not load alone, so this looks at the text: a line that opens with `start Name;`.
bool declares_start(std::string_view text) {
  constexpr std::string_view kKeyword = "start ";
  for (auto at = text.find(kKeyword); at != std::string_view::npos; at = text.find(kKeyword, at + 1)) {
    if (at == 0 || text[at - 1] == '\n') return true;
  }
  return false;
}

// java/java.cop is the language "java", and c/ambiguous.cop, having a start rule, is "c/ambiguous".
std::optional<std::string> language_name(fs::path path, std::string_view text) {
  if (path.parent_path() == path.stem()) return path.stem().string();
  if (declares_start(text)) return path.replace_extension().generic_string();
  return std::nullopt;
}

BuiltLanguage build_language(const std::string& name, const Files& files) {
  ImportSearch search;
  search.bundled = [&](std::string_view path) -> std::optional<std::string_view> {
    const auto found = files.find(path);
    if (found == files.end()) return std::nullopt;
    return found->second;
  };
  const Model model = build_model(load_bundled_grammar(name, search), "");
  for (const Diagnostic& warning : model.warnings) fmt::print(stderr, "{}", to_string(warning));
  return {model.files[0]->path(), model.extensions, Engine(model, FastPaths{}).image()};
}

Languages build_languages(const Files& files) {
  std::map<std::string, std::future<BuiltLanguage>> jobs;
  for (const auto& [path, text] : files) {
    if (const auto name = language_name(path, text)) {
      jobs[*name] = std::async(std::launch::async, build_language, *name, std::cref(files));
    }
  }
  Languages languages;
  for (auto& [name, job] : jobs) languages[name] = job.get();
  return languages;
}

// A compiler reads a string literal many times faster than a list of numbers.
std::string literal(std::string_view bytes) {
  constexpr std::size_t kBytesPerLine = 1024;
  std::string out = "\"";
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (i > 0 && i % kBytesPerLine == 0) out += "\"\n\"";
    const auto byte = static_cast<unsigned char>(bytes[i]);
    // A digit would lengthen the octal escape before it, and `?` could start a trigraph.
    const bool plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?' &&
                       (byte < '0' || byte > '7');
    out += plain ? std::string(1, bytes[i]) : fmt::format("\\{:o}", byte);
  }
  return out + '"';
}

std::string view(std::string_view bytes) {
  return fmt::format("std::string_view({}, {})", literal(bytes), bytes.size());
}

std::string array(std::string_view type, std::string_view name, const std::vector<std::string>& items) {
  std::string out = fmt::format("constexpr std::array<{}, {}> {}{{{{\n", type, items.size(), name);
  for (const std::string& item : items) out += item + ",\n";
  return out + "}};\n";
}

std::string define_files(const Files& files) {
  std::vector<std::string> rows;
  for (const auto& [path, text] : files) rows.push_back(fmt::format("{{{}, {}}}", view(path), view(text)));
  return array("BundledFile", "kFiles", rows);
}

std::string define_languages(const Languages& languages) {
  std::string out;
  std::vector<std::string> rows;
  for (const auto& [name, language] : languages) {
    const std::size_t number = rows.size();
    std::vector<std::string> extensions;
    for (const std::string& extension : language.extensions) extensions.push_back(view(extension));
    out += array("std::string_view", fmt::format("kExtensions{}", number), extensions);
    out += fmt::format("alignas(64) constexpr char kImage{}[] = {};\n", number, literal(language.image));
    rows.push_back(fmt::format("{{{0}, {3}, kExtensions{1}, {{kImage{1}, {2}}}}}", view(name), number,
                               language.image.size(), view(language.root)));
  }
  return out + array("BundledLanguage", "kLanguages", rows);
}

// A grammar with every feature stands in for the languages that a build may leave out.
std::uint64_t fingerprint(const Languages& languages) {
  constexpr std::string_view kSample =
      R"(layout = " "; S = f:E\b !"x" T* @aligned; E = E "+" E -> a | "b" -> b; token T = [a-z]+;
                                          priority E: left(a); E -/- T; S != "b"; prefer E.b;)";
  std::string all = Engine(build_model(load_grammar_text("sample", kSample, {}), ""), FastPaths{}).image() +
                    COPPICE_VERSION;
  for (const auto& [name, language] : languages) all += language.image;
  return std::hash<std::string>()(all);
}

std::string generate_source(const Files& files) {
  const Languages languages = build_languages(files);
  return fmt::format(R"(// Generated from grammars/ by cmake/bundler.cpp.
#include <array>

#include "api/bundled.hpp"

namespace coppice::internal {{
namespace {{
{}{}}}  // namespace

std::span<const BundledFile> bundled_files() {{ return kFiles; }}
std::span<const BundledLanguage> bundled_languages() {{ return kLanguages; }}
std::uint64_t table_fingerprint() {{ return {}U; }}

}}  // namespace coppice::internal
)",
                     define_files(files), define_languages(languages), fingerprint(languages));
}

void run(const std::vector<fs::path>& arguments) {
  if (arguments.size() < 2) throw std::runtime_error("usage: coppice_bundler OUTPUT FOLDER FILE.cop...");
  Files files;
  for (auto path = arguments.begin() + 2; path != arguments.end(); ++path) {
    files[path->lexically_relative(arguments[1]).generic_string()] = read_file(*path);
  }
  write_file(arguments[0], generate_source(files));
}

}  // namespace
}  // namespace coppice::internal

int main(int argc, char** argv) {
  try {
    coppice::internal::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
