// Loading a grammar, and parsing with it.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "coppice/tree.hpp"

namespace coppice {

namespace internal {
struct GrammarData;
}

/// Gives the text of the module that `import a/b;` calls "a/b", or nothing to let the search go on.
using ImportResolver = std::function<std::optional<std::string>(std::string_view name)>;

struct GrammarOptions {
  std::vector<std::filesystem::path> import_folders{};
  std::string start{};              ///< Any rule; if empty, the grammar's own start rule.
  bool plain = false;               ///< No fast paths. The derivations are the same.
  ImportResolver resolve_import{};  ///< Asked after the folders and before the bundled grammars.
  /// Told of each file that a load reads or looks for, even if the load then fails: the files to watch.
  std::function<void(const std::filesystem::path&)> on_file{};
  /// Bytes of text, imports included. Spelt out, as sets and keywords are, it may take 16 times as much.
  std::uint64_t max_size = std::uint64_t{16} << 20U;
};

/// Takes alternatives away, and nothing else: keywords, priorities and all other declarations stay.
struct Selection {
  std::vector<std::string> without{};  ///< Such as "Stmt.goto", or a whole rule.
  std::vector<std::string> modules{};  ///< If any, only the alternatives of these and of what they import.
};

/// First the removals, then the addition.
struct RuleEdit {
  /// Each is `Rule`, `Rule.label`, or `Rule = pattern` as it was written. A label that goes also leaves the
  /// priorities, preferences and restrictions that are about it.
  std::vector<std::string> remove{};
  std::string add{};  ///< Any declarations.
};

/// A parse that passes one of these ends with a diagnostic that names it.
struct Limits {
  std::uint64_t input = std::uint64_t{1} << 30U;   ///< Bytes. No input can be larger than 2 GiB.
  std::uint64_t memory = std::uint64_t{2} << 30U;  ///< Bytes of stacks, forest and tree.
  std::uint64_t work = 100'000'000;  ///< Steps of general parsing, beyond a share for each byte.
  std::uint64_t table = std::uint64_t{512} << 20U;  ///< Bytes of the grammar's states, as parses build them.
};

struct ParseOptions {
  std::string path{};      ///< The input's name in messages. A file's own path is its default.
  std::string encoding{};  ///< Any name that CPython or ICU knows; if empty, it is detected.
  bool strict = false;     ///< An ambiguity or a guessed encoding is an error, not a warning.
  Limits limits{};
  const std::atomic<bool>* cancel = nullptr;  ///< Set it from any thread to end the parse soon.
  /// Called on the parsing thread every few kilobytes or thousand steps, with no lock held. True cancels.
  std::function<bool()> poll{};
};

/// A handle to an immutable grammar. Copies are cheap and share it, and any number of threads may parse with
/// it at once. Trees keep their grammar alive.
class COPPICE_API Grammar {
 public:
  /// These throw GrammarError. A bundled or compiled grammar has ready-made tables unless `start` or `plain`
  /// is set. A file may be a .cop or a .copc.
  static Grammar bundled(std::string_view name, const GrammarOptions& options = {});
  static Grammar from_file(const std::filesystem::path& path, const GrammarOptions& options = {});
  static Grammar from_text(std::string_view text, const GrammarOptions& options = {});

  /// The checksum finds damage, not forgery: load only compiled grammars that you would trust as code.
  static Grammar from_compiled(std::string_view bytes, const GrammarOptions& options = {});

  /// The bytes of a .copc file, with the sources, the start rule, the selection and the whole table.
  [[nodiscard]] std::string compile() const;

  /// These three give a new grammar, leave this one as it is, and throw GrammarError. A selection shares the
  /// tables, and replaces any earlier one. The other two keep the selection, and the states that the change
  /// does not touch. They call the resolver that this grammar was loaded with.
  [[nodiscard]] Grammar select(const Selection& selection) const;
  [[nodiscard]] Grammar edit(const RuleEdit& edit) const;
  /// Reads its files again, and applies its edits to them.
  [[nodiscard]] Grammar reload() const;

  /// The names that `bundled` takes. They live as long as the program.
  static std::vector<std::string_view> bundled_names();
  /// The name of the bundled grammar for this file's extension, in upper or lower case.
  static std::optional<std::string_view> bundled_name_for(const std::filesystem::path& file);

  /// These report every fault of an input in the tree, and keep no reference to their arguments.
  /// They throw std::invalid_argument for an unknown `options.encoding`.
  [[nodiscard]] Tree parse(std::string_view bytes, const ParseOptions& options = {}) const;
  [[nodiscard]] Tree parse_file(const std::filesystem::path& path, const ParseOptions& options = {}) const;
  /// Reads to the end of the stream, and leaves it open.
  [[nodiscard]] Tree parse_stream(std::FILE* stream, const ParseOptions& options = {}) const;

  /// States are built as parses need them, until so much text has come that the whole table pays. This builds
  /// it now. That changes no derivation, but may change a recovery or the order of an ambiguity's readings.
  void prepare() const;

  [[nodiscard]] std::vector<Diagnostic> warnings() const;
  /// As the grammar declares them, without a dot.
  [[nodiscard]] std::vector<std::string> extensions() const;
  /// Whether the file has one of these extensions, in upper or lower case.
  [[nodiscard]] bool is_for(const std::filesystem::path& file) const;
  /// The kinds of named node, sorted. They live as long as the grammar.
  [[nodiscard]] std::vector<std::string_view> kinds() const;
  /// By their ids: those kinds, then "ERROR", "MISSING" and "amb", then the anonymous leaves.
  [[nodiscard]] const std::vector<Kind>& all_kinds() const;
  /// By their ids. The first is empty, and stands for no field.
  [[nodiscard]] const std::vector<std::string>& fields() const;
  /// These two throw std::invalid_argument, with a near name. A named kind goes before a literal of that
  /// text.
  [[nodiscard]] KindId kind_id(std::string_view name) const;
  [[nodiscard]] FieldId field_id(std::string_view name) const;
  /// The states of the parse table that have been built or unpacked so far.
  [[nodiscard]] std::size_t states_built() const;

 private:
  friend struct internal::Access;
  explicit Grammar(std::shared_ptr<const internal::GrammarData> data);

  std::shared_ptr<const internal::GrammarData> data_;
};

}  // namespace coppice
