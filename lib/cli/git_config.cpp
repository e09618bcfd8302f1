#include "cli/git_config.hpp"

#include <pwd.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <utility>
#include <vector>

#include "cli/console.hpp"
#include "cli/escapes.hpp"
#include "cli/files.hpp"
#include "cli/glob.hpp"

namespace coppice::cli {
namespace {

namespace fs = std::filesystem;

std::string in_lower_case(std::string_view text) {
  std::string lower;
  for (const char c : text) lower += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

bool means_true(std::string_view value) {
  const std::string word = in_lower_case(value);
  return word == "true" || word == "yes" || word == "on" || read_number(word).value_or(0) != 0;
}

std::string expand_home(const std::string& path) {
  if (!path.starts_with('~')) return path;
  const std::size_t slash = std::min(path.find('/'), path.size());
  if (slash == 1) return std::string(environment("HOME")) + path.substr(slash);
  const passwd* const user = getpwnam(path.substr(1, slash - 1).c_str());
  return user == nullptr ? path : user->pw_dir + path.substr(slash);
}

fs::path user_folder() {
  const std::string_view folder = environment("XDG_CONFIG_HOME");
  return fs::path(folder.empty() ? expand_home("~/.config") : std::string(folder)) / "git";
}

// Up to the end of the line or `closer`, less quotes, comments, escapes and outer blanks.
std::string take_config_text(std::string_view& text, char closer) {
  std::string value;
  std::size_t solid = 0;
  bool is_quoted = false;
  for (; !text.empty() && text.front() != '\n'; text.remove_prefix(1)) {
    char c = text.front();
    if (!is_quoted && (c == closer || c == '#' || c == ';')) break;
    const bool is_blank = !is_quoted && (c == ' ' || c == '\t' || c == '\r');
    if (c == '"') {
      is_quoted = !is_quoted;
      continue;
    }
    if (c == '\\' && text.size() > 1) {
      text.remove_prefix(text.starts_with("\\\r\n") ? 2 : 1);
      if (text.front() == '\n') continue;
      const std::size_t letter = std::string_view("ntb").find(text.front());
      c = letter == std::string_view::npos ? text.front() : "\n\t\b"[letter];
    }
    if (!is_blank || !value.empty()) value += c;
    if (!is_blank) solid = value.size();
  }
  return value.substr(0, solid);
}

struct ConfigEntry {
  std::string name;  // `section.key`
  std::string subsection;
  std::string value;
};

std::vector<ConfigEntry> read_entries(std::string_view text) {
  std::vector<ConfigEntry> entries;
  std::string section;
  std::string subsection;
  const auto skip_to = [&](std::size_t offset) { text.remove_prefix(std::min(offset, text.size())); };
  for (skip_to(text.find_first_not_of(" \t\r\n")); !text.empty();
       skip_to(text.find_first_not_of(" \t\r\n"))) {
    if (text.front() == '#' || text.front() == ';') {
      skip_to(text.find('\n'));
    } else if (text.front() == '[') {
      const std::size_t end = text.find_first_of(" \t]");
      section = in_lower_case(text.substr(1, end - 1));
      skip_to(end);
      subsection = take_config_text(text, ']');
      skip_to(1);
    } else {
      const std::string name = section + '.' + in_lower_case(take_config_text(text, '='));
      const bool has_value = text.starts_with('=');
      if (has_value) skip_to(1);
      entries.push_back({name, subsection, has_value ? take_config_text(text, '\n') : "true"});
    }
  }
  return entries;
}

}  // namespace

GitConfig::GitConfig(fs::path git_folder, const fs::path& common_folder)
    : git_folder_(std::move(git_folder)) {
  const char* const system = std::getenv("GIT_CONFIG_SYSTEM");
  if (!means_true(environment("GIT_CONFIG_NOSYSTEM"))) read(system != nullptr ? system : "/etc/gitconfig");
  if (const char* const global = std::getenv("GIT_CONFIG_GLOBAL")) {
    read(global);
  } else {
    read(user_folder() / "config");
    read(expand_home("~/.gitconfig"));
  }
  read(common_folder / "config");
  if (is_true("extensions.worktreeconfig")) read(git_folder_ / "config.worktree");
  for (std::uint64_t i = 0; i < read_number(environment("GIT_CONFIG_COUNT")).value_or(0); ++i) {
    const std::string_view name = environment(("GIT_CONFIG_KEY_" + std::to_string(i)).c_str());
    if (name.empty()) break;
    values_[in_lower_case(name)] = environment(("GIT_CONFIG_VALUE_" + std::to_string(i)).c_str());
  }
}

void GitConfig::read(const fs::path& file, int depth) {
  constexpr int kDeepestInclude = 10;
  if (depth > kDeepestInclude) return;
  for (const auto& [name, subsection, value] : read_entries(read_if_present(file.string()))) {
    if (name == "include.path" || (name == "includeif.path" && holds(subsection, file))) {
      read(file.parent_path() / expand_home(value), depth + 1);
    } else if (subsection.empty()) {
      values_[name] = value;
    }
  }
}

bool GitConfig::holds(std::string_view condition, const fs::path& file) const {
  const std::string_view kind = condition.substr(0, condition.find(':') + 1);
  std::string pattern(condition.substr(kind.size()));
  if (pattern.ends_with('/')) pattern += "**";
  if (kind == "onbranch:") {
    constexpr std::string_view kLead = "ref: refs/heads/";
    const std::string head = read_first_line((git_folder_ / "HEAD").string());
    return head.starts_with(kLead) &&
           Glob('/' + pattern).matches(split_path(head.substr(kLead.size())), true);
  }
  if (kind != "gitdir:" && kind != "gitdir/i:") return false;
  pattern =
      pattern.starts_with("./") ? file.parent_path().string() + pattern.substr(1) : expand_home(pattern);
  return Glob(pattern.starts_with('/') ? pattern : "**/" + pattern, kind == "gitdir/i:")
      .matches(split_path(git_folder_.native()), true);
}

std::string GitConfig::value(const std::string& name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? "" : found->second;
}

bool GitConfig::is_true(const std::string& name) const {
  return means_true(value(name));
}

fs::path GitConfig::excludes_file() const {
  const auto found = values_.find("core.excludesfile");
  return found == values_.end() ? user_folder() / "ignore" : fs::path(expand_home(found->second));
}

}  // namespace coppice::cli
