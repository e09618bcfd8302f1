#include "cli/folder_walk.hpp"

#include <algorithm>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

#include "cli/files.hpp"
#include "cli/git_ignore.hpp"
#include "cli/glob.hpp"
#include "coppice/text.hpp"

namespace coppice::cli {
namespace {

class FolderWalk {
 public:
  FolderWalk(const std::string& folder, const WalkSettings& settings) : top_(folder), settings_(settings) {
    for (const std::string& glob : settings.excludes)
      excludes_.emplace_back(std::string_view(glob).substr(glob.starts_with("./") ? 1 : 0));
  }

  bool run(const std::function<void(FoundFile)>& visit) {
    pending_.push_back({top_, true, nullptr});
    while (!pending_.empty()) {
      Entry entry = std::move(pending_.back());
      pending_.pop_back();
      if (!entry.is_folder) {
        visit({std::move(entry.path), ""});
        continue;
      }
      const auto first = static_cast<std::ptrdiff_t>(pending_.size());
      if (std::string problem = list(entry); !problem.empty()) visit({entry.path, std::move(problem)});
      std::sort(pending_.begin() + first, pending_.end(),
                [](const Entry& a, const Entry& b) { return a.path > b.path; });
    }
    return has_left_out_;
  }

 private:
  using Scope = std::shared_ptr<const IgnoreScope>;
  struct Entry {
    std::string path;
    bool is_folder = false;
    Scope scope;  // of the folder that it is in
  };

  // Gives the problem, if there is one.
  std::string list(const Entry& folder) {
    std::error_code error;
    try {
      std::filesystem::directory_iterator entry(folder.path, error);
      const Scope scope = error ? nullptr : scope_of(folder);
      for (; !error && entry != std::filesystem::directory_iterator(); entry.increment(error))
        add(*entry, scope);
    } catch (const FileError& unreadable) {
      return "cannot tell what git ignores here: " + escape_text(unreadable.diagnostic().path) + ": " +
             unreadable.what();
    }
    return error ? "cannot read this folder: " + error.message() : "";
  }

  Scope scope_of(const Entry& folder) {
    if (!settings_.obeys_git) return nullptr;
    if (folder.scope) return std::make_shared<const IgnoreScope>(folder.scope->enter(last_name(folder.path)));
    top_scope_ = std::make_shared<const IgnoreScope>(IgnoreScope::of_named_folder(top_));
    return top_scope_;
  }

  void add(const std::filesystem::directory_entry& entry, const Scope& scope) {
    std::error_code error;
    const bool is_link = entry.is_symlink(error);
    const bool is_folder = !is_link && entry.is_directory(error);
    if (!is_folder && !entry.is_regular_file(error)) {
      // What cannot be examined counts as a file, and reading it will say why.
      if (!error || is_absence(error.value())) return;
    }
    const std::string& path = entry.path().native();
    const std::string_view name = last_name(path);
    if (is_excluded(path, is_folder) || (name == ".git" && !settings_.enters_git_folders) ||
        (scope && (scope->leaves_out(name, is_folder) || (is_link && top_scope_->leaves_out_target(path))))) {
      has_left_out_ = true;
    } else {
      pending_.push_back({path, is_folder, scope});
    }
  }

  // A glob may start in the named folder, or as the path is printed.
  [[nodiscard]] bool is_excluded(std::string_view path, bool is_folder) const {
    if (excludes_.empty()) return false;
    const std::vector<std::string_view> whole = split_path(path);
    const std::vector<std::string_view> inside = split_path(path.substr(top_.size()));
    const auto last = std::find_if(excludes_.rbegin(), excludes_.rend(), [&](const Glob& glob) {
      return glob.matches(inside, is_folder) || glob.matches(whole, is_folder);
    });
    return last != excludes_.rend() && !last->is_negated();
  }

  const std::string& top_;
  const WalkSettings& settings_;
  std::vector<Glob> excludes_;
  Scope top_scope_;
  std::vector<Entry> pending_;
  bool has_left_out_ = false;
};

}  // namespace

bool visit_files(const std::string& folder, const WalkSettings& settings,
                 const std::function<void(FoundFile)>& visit) {
  return FolderWalk(folder, settings).run(visit);
}

}  // namespace coppice::cli
