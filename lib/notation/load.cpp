#include "notation/load.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <set>
#include <system_error>
#include <utility>

#include "notation/declaration_reader.hpp"
#include "notation/findings.hpp"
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
    enqueue(root);
    read_module(0, bytes);
    for (std::uint32_t file = 1; file < modules_.size(); ++file) read_module(file, bytes_of(modules_[file]));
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
    declarations_.from_library.push_back(file != 0 && module.origin == ModuleFile::Origin::bundle);
    for (const ImportDecl& decl : read_declarations(file, declarations_, findings_)) follow(decl, module);
  }

  void follow(const ImportDecl& decl, const ModuleFile& importer) {
    const auto& [name, place] = decl.path;
    if (decl.alias) {
      findings_.error(decl.alias->place,
                      fmt::format("`import ... as` is not supported; write {} to share all names",
                                  backquoted("import " + name + ";")));
    } else if (const std::optional<ModuleFile> found = find(name, importer); !found) {
      findings_.error(place, not_found(name, importer));
    } else if (!enqueue(*found) && found->origin == ModuleFile::Origin::disk &&
               found->path == importer.path && find_bundled(name)) {
      findings_.warning(place, fmt::format("this file imports itself; rename it to import the bundled {}",
                                           backquoted(name)));
    }
  }

  // False if the file was there already, under any spelling of its path.
  bool enqueue(const ModuleFile& module) {
    std::error_code problem;
    fs::path identity =
        module.origin == ModuleFile::Origin::disk ? fs::canonical(module.path, problem) : fs::path();
    if (identity.empty()) identity = module.path;
    if (!seen_.emplace(module.origin, identity.string()).second) return false;
    modules_.push_back(module);
    return true;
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
  std::set<std::pair<ModuleFile::Origin, std::string>> seen_;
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
