#include "cli/git_ignore.hpp"

#include <algorithm>
#include <optional>
#include <system_error>
#include <utility>

#include "cli/files.hpp"
#include "cli/git_config.hpp"
#include "cli/git_index.hpp"

namespace coppice::cli {
namespace {

namespace fs = std::filesystem;

// In a linked work tree or a submodule, `.git` is a file that names the folder.
std::optional<fs::path> git_folder_of(const fs::path& top) {
  constexpr std::string_view kLead = "gitdir: ";
  const fs::path entry = top / ".git";
  if (is_folder(entry.string())) return entry;
  const std::string line = read_first_line(entry.string());
  if (!line.starts_with(kLead)) return std::nullopt;
  return real_path(top / line.substr(kLead.size()));
}

// A backslash keeps the blank after it.
std::string_view without_trailing_blanks(std::string_view line) {
  std::size_t end = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '\\') {
      end = ++at + 1;
    } else if (line[at] != ' ') {
      end = at + 1;
    }
  }
  return line.substr(0, end);
}

}  // namespace

struct IgnoreScope::Repository {
  Repository(fs::path work_tree, const fs::path& own_folder)
      : top(std::move(work_tree)),
        git_folder(own_folder),
        common_folder(own_folder / read_first_line((own_folder / "commondir").string())),
        config(git_folder, common_folder) {}

  bool tracks(const fs::path& path) {
    if (!index) {
      index.emplace(read_if_present((git_folder / "index").string()),
                    config.value("extensions.objectformat") == "sha256" ? 32 : 20);
    }
    return index->has(path.lexically_relative(top).string());
  }

  fs::path top;
  fs::path git_folder;
  fs::path common_folder;
  GitConfig config;
  std::optional<GitIndex> index;
};

IgnoreScope IgnoreScope::of_root() {
  IgnoreScope scope;
  scope.folder_ = "/";
  scope.read_folder();
  return scope;
}

IgnoreScope IgnoreScope::of_named_folder(const std::string& folder) {
  IgnoreScope scope = of_root();
  for (const fs::path& name : real_path(folder).relative_path()) scope = scope.enter(name.native());
  if (scope.is_ignored_) scope.set_aside_patterns_for_folder();
  scope.is_in_named_folder_ = true;
  if (!scope.repository_) scope.read_folder();
  return scope;
}

void IgnoreScope::set_aside_patterns_for_folder() {
  const std::vector<std::string_view> parts = split_path(folder_.native());
  for (PatternFile& file : files_) {
    std::vector<Glob> globs = *file.globs;
    for (std::size_t size = 1; file.depth + size <= parts.size(); ++size) {
      const PathParts above = PathParts(parts).subspan(file.depth, size);
      std::erase_if(globs, [&](const Glob& glob) { return !glob.is_negated() && glob.matches(above, true); });
    }
    file.globs = std::make_shared<const std::vector<Glob>>(std::move(globs));
  }
  is_ignored_ = false;
}

IgnoreScope IgnoreScope::enter(std::string_view name) const {
  IgnoreScope inner = *this;
  inner.folder_ /= name;
  inner.is_ignored_ = is_ignored_ || patterns_exclude(name, true);
  inner.read_folder();
  return inner;
}

void IgnoreScope::read_folder() {
  // A repository inside another has its own rules. A stray `.git` folder does not make one.
  const std::optional<fs::path> git_folder = git_folder_of(folder_);
  if (git_folder && (!repository_ || file_id((*git_folder / "HEAD").string()))) {
    repository_ = std::make_shared<Repository>(folder_, *git_folder);
    files_.clear();
    is_ignored_ = false;
    add_patterns(folder_ / repository_->config.excludes_file());
    add_patterns(repository_->common_folder / "info/exclude");
  }
  std::error_code absent;
  const fs::path file = folder_ / ".gitignore";
  if ((repository_ || is_in_named_folder_) && !fs::is_symlink(file, absent)) add_patterns(file);
}

void IgnoreScope::add_patterns(const fs::path& file) {
  const std::string bytes = read_if_present(file.string());
  if (bytes.empty()) return;
  const bool ignores_case = repository_ && repository_->config.is_true("core.ignorecase");
  std::vector<Glob> globs;
  for (const std::string_view line : split_lines(bytes)) {
    if (!line.empty() && !line.starts_with('#'))
      globs.emplace_back(without_trailing_blanks(line), ignores_case);
  }
  files_.push_back(
      {split_path(folder_.native()).size(), std::make_shared<const std::vector<Glob>>(std::move(globs))});
}

bool IgnoreScope::patterns_exclude(std::string_view name, bool is_folder) const {
  if (files_.empty()) return false;
  std::vector<std::string_view> parts = split_path(folder_.native());
  parts.push_back(name);
  for (auto file = files_.rbegin(); file != files_.rend(); ++file) {
    for (auto glob = file->globs->rbegin(); glob != file->globs->rend(); ++glob) {
      if (glob->matches(PathParts(parts).subspan(file->depth), is_folder)) return !glob->is_negated();
    }
  }
  return false;
}

bool IgnoreScope::leaves_out(std::string_view name, bool is_folder) const {
  if (name == ".git") return true;
  return (is_ignored_ || patterns_exclude(name, is_folder)) &&
         !(repository_ && repository_->tracks(folder_ / name));
}

bool IgnoreScope::leaves_out_target(const std::string& link) const {
  const fs::path target = real_path(link);
  const std::optional<fs::path> inside = path_under(folder_, target);
  IgnoreScope scope = inside ? *this : of_root();
  for (const fs::path& name : inside.value_or(target.relative_path()).parent_path()) {
    // Above this folder, a repository may lie in what another ignores.
    if (inside ? scope.leaves_out(name.native(), true) : name == ".git") return true;
    scope = scope.enter(name.native());
  }
  return scope.leaves_out(target.filename().native(), false);
}

}  // namespace coppice::cli
