#include "notation/load.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <map>
#include <memory>
#include <system_error>
#include <utility>

#include "notation/declaration_reader.hpp"
#include "notation/findings.hpp"
#include "notation/namespaces.hpp"
#include "support/index.hpp"
#include "text/decode.hpp"
#include "text/quote.hpp"

namespace coppice::internal {
namespace {

namespace fs = std::filesystem;

// Reading takes up to some hundred times a file's size in memory. Java's grammar is a thousandth of this.
constexpr std::size_t kMaxGrammarFileBytes = std::size_t{16} << 20U;

struct ModuleFile {
  enum class Origin : std::uint8_t { disk, bundle, text };
  Origin origin = Origin::text;
  fs::path path;
};

[[noreturn]] void refuse_file(const fs::path& path, std::string message) {
  throw GrammarError({Diagnostic{Severity::error, path.string(), {}, 0, 0, std::move(message), ""}});
}

// Stops a little past the limit, since a device may never end.
std::string read_grammar_bytes(const fs::path& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 16384> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0 &&
         bytes.size() <= kMaxGrammarFileBytes) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
  }
  if (!file || std::ferror(file.get()) != 0) {
    refuse_file(path, "cannot read the grammar: " + std::generic_category().message(errno));
  }
  return bytes;
}

class ModuleLoader {
 public:
  explicit ModuleLoader(const ImportSearch& search) : search_(search) {}

  // The modules found so far are the queue, so a long chain of imports takes no stack.
  Declarations load(const ModuleFile& root, std::string_view bytes) {
    enqueue(root, Namespaces::kRoot);
    read_module(0, bytes);
    for (std::uint32_t file = 1; file < modules_.size(); ++file) read_module(file, bytes_of(modules_[file]));
    findings_.stop_if_failed();
    namespaces_.qualify(declarations_);
    findings_.stop_if_failed();
    for (Diagnostic& warning : findings_.warnings()) declarations_.warnings.push_back(std::move(warning));
    return std::move(declarations_);
  }

  [[nodiscard]] std::string bytes_of(const ModuleFile& module) const {
    if (module.origin == ModuleFile::Origin::disk) return read_grammar_bytes(module.path);
    return std::string(search_.bundled(module.path.generic_string()).value_or(""));
  }

  [[nodiscard]] std::optional<ModuleFile> find_bundled(const std::string& name) const {
    if (auto module = in_bundle(name + ".cop")) return module;
    return in_bundle(fs::path(name) / (name + ".cop"));
  }

 private:
  void read_module(std::uint32_t file, std::string_view bytes) {
    const ModuleFile module = modules_[file];
    if (bytes.size() > kMaxGrammarFileBytes) {
      refuse_file(module.path, fmt::format("a grammar file may hold at most {} MB; split it with `import`",
                                           kMaxGrammarFileBytes >> 20U));
    }
    Decoded decoded = decode(module.path.string(), bytes, {});
    if (decoded.failed) throw GrammarError(std::move(decoded.diagnostics));
    for (Diagnostic& warning : decoded.diagnostics) declarations_.warnings.push_back(std::move(warning));
    declarations_.files.push_back(std::move(decoded.source));
    declarations_.from_library.push_back(file != 0 &&
                                         (module.origin == ModuleFile::Origin::bundle ||
                                          declarations_.modules[file].space != Namespaces::kRoot));
    for (const ImportDecl& decl : read_declarations(file, declarations_, findings_)) follow(decl, file);
  }

  void follow(const ImportDecl& decl, std::uint32_t importer) {
    const auto& [name, place] = decl.path;
    const std::optional<ModuleFile> found = find(name, modules_[importer]);
    if (!found) return findings_.error(place, not_found(name, modules_[importer]));
    std::uint32_t space = declarations_.modules[importer].space;
    if (decl.alias) space = namespaces_.open(space, *decl.alias, identify(*found));
    if (space == kNone) return;
    const std::uint32_t imported = enqueue(*found, space);
    declarations_.modules[importer].imports.push_back(imported);
    if (imported == importer && found->origin == ModuleFile::Origin::disk && find_bundled(name)) {
      findings_.warning(place, fmt::format("this file imports itself; rename it to import the bundled {}",
                                           backquoted(name)));
    }
  }

  // The same number for every spelling of a file's path. The root file is 0.
  std::uint32_t identify(const ModuleFile& module) {
    std::error_code problem;
    fs::path path =
        module.origin == ModuleFile::Origin::disk ? fs::canonical(module.path, problem) : fs::path();
    if (path.empty()) path = module.path;
    return identities_.try_emplace({module.origin, path.string()}, size32(identities_)).first->second;
  }

  // A file counts once in each namespace.
  std::uint32_t enqueue(const ModuleFile& module, std::uint32_t space) {
    const auto [found, added] = numbers_.try_emplace({identify(module), space}, size32(modules_));
    if (added) {
      modules_.push_back(module);
      declarations_.modules.push_back({space, namespaces_.prefix(space), {}});
    }
    return found->second;
  }

  [[nodiscard]] std::optional<ModuleFile> find(const std::string& name, const ModuleFile& importer) const {
    const std::string file = name + ".cop";
    const fs::path beside = importer.path.parent_path() / file;
    std::optional<ModuleFile> found;
    if (importer.origin == ModuleFile::Origin::disk) found = on_disk(beside);
    if (importer.origin == ModuleFile::Origin::bundle) found = in_bundle(beside);
    for (const fs::path& folder : search_.folders) {
      if (!found) found = on_disk(folder / file);
    }
    return found ? found : find_bundled(name);
  }

  static std::optional<ModuleFile> on_disk(const fs::path& path) {
    std::error_code problem;
    if (!fs::is_regular_file(path, problem)) return std::nullopt;
    return ModuleFile{ModuleFile::Origin::disk, path};
  }

  [[nodiscard]] std::optional<ModuleFile> in_bundle(const fs::path& path) const {
    const fs::path normal = path.lexically_normal();
    if (!search_.bundled || !search_.bundled(normal.generic_string())) return std::nullopt;
    return ModuleFile{ModuleFile::Origin::bundle, normal};
  }

  static std::string not_found(const std::string& name, const ModuleFile& importer) {
    if (name.ends_with(".cop")) {
      return "an import leaves out `.cop`; write " +
             backquoted("import " + name.substr(0, name.size() - 4) + ";");
    }
    return fmt::format("cannot find {} {}on the import path (-I) or among the bundled grammars",
                       backquoted(name + ".cop"),
                       importer.origin == ModuleFile::Origin::text ? "" : "beside this file, ");
  }

  const ImportSearch& search_;
  Declarations declarations_;
  Findings findings_{declarations_.files};
  std::vector<ModuleFile> modules_;  // by Place::file
  Namespaces namespaces_{0, findings_};
  std::map<std::pair<ModuleFile::Origin, std::string>, std::uint32_t> identities_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> numbers_;  // by identity and namespace
};

}  // namespace

Declarations load_grammar_file(const fs::path& path, const ImportSearch& search) {
  return ModuleLoader(search).load({ModuleFile::Origin::disk, path}, read_grammar_bytes(path));
}

Declarations load_grammar_text(std::string name, std::string_view text, const ImportSearch& search) {
  return ModuleLoader(search).load({ModuleFile::Origin::text, std::move(name)}, text);
}

Declarations load_bundled_grammar(std::string_view name, const ImportSearch& search) {
  ModuleLoader loader(search);
  const std::optional<ModuleFile> root = loader.find_bundled(std::string(name));
  if (!root) refuse_file(name, "no bundled grammar has this name");
  return loader.load(*root, loader.bytes_of(*root));
}

}  // namespace coppice::internal
