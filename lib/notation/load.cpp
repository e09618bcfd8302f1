#include "notation/load.hpp"

#include <fmt/core.h>

#include <map>
#include <memory>
#include <system_error>
#include <utility>

#include "notation/declaration_reader.hpp"
#include "notation/findings.hpp"
#include "notation/namespaces.hpp"
#include "notation/removals.hpp"
#include "support/index.hpp"
#include "text/decode.hpp"
#include "text/quote.hpp"
#include "text/read_bytes.hpp"

namespace coppice::internal {
namespace {

namespace fs = std::filesystem;

// Places have 32 bits.
constexpr std::uint64_t kLargestGrammar = std::uint64_t{1} << 30U;
constexpr std::size_t kMaxModules = 100'000;  // a resolver could make up new ones for ever

using Origin = ModuleName::Origin;

[[noreturn]] void refuse_file(const fs::path& path, std::string message) {
  throw GrammarError({Diagnostic{Severity::error, path.string(), {}, 0, 0, std::move(message), ""}});
}

// Stops a little past the limit, since a device may never end.
std::string read_grammar_bytes(const fs::path& path, std::uint64_t limit) {
  const ReadBytes read = read_bytes(path, limit);
  if (read.error != 0)
    refuse_file(path, "cannot read the grammar: " + std::generic_category().message(read.error));
  // Text that is too long may be missing, and is refused by its length.
  return read.size > limit ? std::string(limit + 1, ' ') : std::string(read.bytes.data(), read.bytes.size());
}

class ModuleLoader {
 public:
  ModuleLoader(const Recipe& given, const ImportSearch& search) : given_(given), search_(search) {}

  Declarations load() {
    declarations_.max_bytes = std::min(search_.max_bytes, kLargestGrammar);
    declarations_.recipe.root = given_.root;
    read_with_imports(given_.root);
    std::vector<AppliedChange> changes;
    for (const RuleChange& change : given_.changes) {
      changes.push_back({change, size32(modules_)});
      if (change.removes) continue;
      added_.push_back(change.text);
      read_with_imports({Origin::text, fmt::format("<added {}>", added_.size())});
    }
    findings_.stop_if_failed();
    namespaces_.qualify(declarations_);
    findings_.stop_if_failed();
    for (Diagnostic& warning : findings_.warnings()) declarations_.warnings.push_back(std::move(warning));
    declarations_.recipe.changes = apply_removals(changes, declarations_);
    return std::move(declarations_);
  }

  [[nodiscard]] std::optional<ModuleName> find_bundled(const std::string& name) const {
    if (auto module = in_bundle(name + ".cop")) return module;
    return in_bundle(fs::path(name) / (name + ".cop"));
  }

 private:
  // The modules found so far are the queue, so a long chain of imports takes no stack.
  void read_with_imports(const ModuleName& module) {
    const bool is_added = !modules_.empty();
    const std::uint32_t first = enqueue(module, Namespaces::kRoot);
    if (is_added) declarations_.modules[0].imports.push_back(first);
    read_module(first, is_added ? added_.back() : bytes_of(module));
    for (std::uint32_t file = first + 1; file < modules_.size(); ++file)
      read_module(file, bytes_of(modules_[file]));
  }

  const std::string& bytes_of(const ModuleName& module) {
    const auto [entry, is_new] = declarations_.recipe.bytes.try_emplace(module);
    if (!is_new) return entry->second;
    if (const auto given = given_.bytes.find(module); given != given_.bytes.end())
      return entry->second = given->second;
    if (module.origin == Origin::disk && search_.watcher) search_.watcher(module.path);
    if (module.origin == Origin::disk)
      return entry->second = read_grammar_bytes(module.path, declarations_.max_bytes);
    if (module.origin != Origin::bundle || !search_.bundled)
      refuse_file(module.path, "the text of this module is missing");
    return entry->second = search_.bundled(module.path).value_or("");
  }

  void read_module(std::uint32_t file, std::string_view bytes) {
    if (file == kMaxModules)
      refuse_file(modules_[0].path, fmt::format("a grammar may have at most {} modules", kMaxModules));
    const ModuleName module = modules_[file];
    if ((bytes_read_ += bytes.size()) > declarations_.max_bytes) {
      refuse_file(module.path,
                  fmt::format("the grammar's text passes the limit of {}; raise it with --max-grammar",
                              describe_size(declarations_.max_bytes)));
    }
    Decoded decoded = decode(module.path, bytes, {});
    if (decoded.failed) throw GrammarError(std::move(decoded.diagnostics));
    for (Diagnostic& warning : decoded.diagnostics) declarations_.warnings.push_back(std::move(warning));
    declarations_.files.push_back(std::move(decoded.source));
    declarations_.from_library.push_back(
        file != 0 &&
        (module.origin == Origin::bundle || declarations_.modules[file].space != Namespaces::kRoot));
    for (const ImportDecl& decl : read_declarations(file, declarations_, findings_)) follow(decl, file);
  }

  void follow(const ImportDecl& decl, std::uint32_t importer) {
    const auto& [name, place] = decl.path;
    const std::pair link(modules_[importer], name);
    const auto given = given_.imports.find(link);
    const std::optional<ModuleName> found =
        given != given_.imports.end() ? given->second : find(name, modules_[importer]);
    if (!found) return findings_.error(place, not_found(name, modules_[importer]));
    std::uint32_t space = declarations_.modules[importer].space;
    if (decl.alias) space = namespaces_.open(space, *decl.alias, identify(*found));
    if (space == kNone) return;
    const std::uint32_t imported = enqueue(*found, space);
    declarations_.modules[importer].imports.push_back(imported);
    declarations_.recipe.imports[link] = spellings_[identify(*found)];
    if (imported == importer && found->origin == Origin::disk && find_bundled(name)) {
      findings_.warning(place, fmt::format("this file imports itself; rename it to import the bundled {}",
                                           backquoted(name)));
    }
  }

  // The same number for every spelling of a file's path. The root file is 0.
  std::uint32_t identify(const ModuleName& module) {
    std::error_code problem;
    fs::path path = module.origin == Origin::disk && !given_.bytes.contains(module)
                        ? fs::canonical(module.path, problem)
                        : fs::path();
    if (path.empty()) path = module.path;
    const auto [found, added] = identities_.try_emplace({module.origin, path.string()}, size32(identities_));
    if (added) spellings_.push_back(module);
    return found->second;
  }

  // A file counts once in each namespace.
  std::uint32_t enqueue(const ModuleName& module, std::uint32_t space) {
    const auto [found, added] = numbers_.try_emplace({identify(module), space}, size32(modules_));
    if (added) {
      modules_.push_back(spellings_[identify(module)]);
      declarations_.modules.push_back({space, namespaces_.prefix(space), {}});
    }
    return found->second;
  }

  std::optional<ModuleName> find(const std::string& name, const ModuleName& importer) {
    const std::string file = name + ".cop";
    const fs::path beside = fs::path(importer.path).parent_path() / file;
    std::optional<ModuleName> found;
    if (importer.origin == Origin::disk) found = on_disk(beside);
    if (importer.origin == Origin::bundle) found = in_bundle(beside);
    for (const fs::path& folder : search_.folders) {
      if (!found) found = on_disk(folder / file);
    }
    if (!found) found = resolved(name);
    return found ? found : find_bundled(name);
  }

  std::optional<ModuleName> resolved(const std::string& name) {
    const ModuleName module{Origin::resolver, name + ".cop"};
    if (declarations_.recipe.bytes.contains(module)) return module;
    std::optional<std::string> text = search_.resolver ? search_.resolver(name) : std::nullopt;
    if (!text) return std::nullopt;
    declarations_.recipe.bytes[module] = std::move(*text);
    return module;
  }

  [[nodiscard]] std::optional<ModuleName> on_disk(const fs::path& path) const {
    if (search_.watcher) search_.watcher(path);
    std::error_code problem;
    if (!fs::is_regular_file(path, problem)) return std::nullopt;
    return ModuleName{Origin::disk, path.string()};
  }

  [[nodiscard]] std::optional<ModuleName> in_bundle(const fs::path& path) const {
    const fs::path normal = path.lexically_normal();
    if (!search_.bundled || !search_.bundled(normal.generic_string())) return std::nullopt;
    return ModuleName{Origin::bundle, normal.generic_string()};
  }

  static std::string not_found(const std::string& name, const ModuleName& importer) {
    if (name.ends_with(".cop")) {
      return "an import leaves out `.cop`; write " +
             backquoted("import " + name.substr(0, name.size() - 4) + ";");
    }
    return fmt::format("cannot find {} {}on the import path (-I) or among the bundled grammars",
                       backquoted(name + ".cop"),
                       importer.origin == Origin::text ? "" : "beside this file, ");
  }

  const Recipe& given_;
  const ImportSearch& search_;
  std::vector<std::string> added_;
  std::vector<ModuleName> spellings_;  // the first, by identity
  std::uint64_t bytes_read_ = 0;
  Declarations declarations_;
  Findings findings_{declarations_.files, search_.max_bytes};
  std::vector<ModuleName> modules_;  // by Place::file
  Namespaces namespaces_{0, findings_};
  std::map<std::pair<Origin, std::string>, std::uint32_t> identities_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> numbers_;  // by identity and namespace
};

}  // namespace

Declarations load_recipe(const Recipe& recipe, const ImportSearch& search) {
  return ModuleLoader(recipe, search).load();
}

Declarations load_grammar_file(const fs::path& path, const ImportSearch& search) {
  return load_recipe({{Origin::disk, path.string()}}, search);
}

Declarations load_grammar_text(std::string name, std::string_view text, const ImportSearch& search) {
  Recipe recipe{{Origin::text, std::move(name)}};
  recipe.bytes[recipe.root] = text;
  return load_recipe(recipe, search);
}

Declarations load_bundled_grammar(std::string_view name, const ImportSearch& search) {
  const std::optional<ModuleName> root = ModuleLoader({}, search).find_bundled(std::string(name));
  if (!root) refuse_file(name, "no bundled grammar has this name");
  return load_recipe({*root}, search);
}

}  // namespace coppice::internal
