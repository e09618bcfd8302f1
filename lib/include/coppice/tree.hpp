// The result of a parse.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "coppice/node.hpp"

namespace coppice {

class Grammar;

namespace internal {
struct Access;
}

enum class Status { ok, ambiguous, error };

/// Why the status is `error`. Later versions may add to these.
enum class Failure {
  none,
  syntax,
  encoding,
  unreadable,
  input_limit,
  memory_limit,
  work_limit,
  cancelled,
  vetoed,
  table_limit
};

/// docs/command.md describes each.
enum class Format { sexp, status, count, trees, json, dot, html };

struct WriteOptions {
  bool all = false;           ///< With anonymous leaves and comments.
  std::uint64_t limit = 100;  ///< The most lines of `trees`.
  std::string line_prefix{};  ///< Starts each line of `status`, `count` and `trees`.
  bool terminal = false;      ///< Strings escape every character that a terminal would act on or hide.
};

struct Statistics {
  std::uint64_t bytes = 0;         ///< Of the input, before decoding.
  std::uint64_t nodes = 0;         ///< As stored, with anonymous leaves.
  std::uint64_t forks = 0;         ///< Places with more than one way on.
  std::uint64_t graph_forks = 0;   ///< Those of them that needed the graph-structured stack.
  std::uint64_t reused_bytes = 0;  ///< The text that a reparse did not have to read.
};

/// A handle to an immutable result, which owns a copy of the text. Copies are cheap and share it, and any
/// number of threads may read it at once.
class COPPICE_API Tree {
 public:
  /// The result for an input that could not be handed to a grammar, to report it like the others.
  static Tree unreadable(std::string path, std::string message);

  [[nodiscard]] Status status() const;
  [[nodiscard]] Failure failure() const;
  /// Errors and warnings. Under `strict`, an ambiguous tree has an error though its status is `ambiguous`.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const;
  [[nodiscard]] bool has_errors() const;

  /// After a syntax error, a tree with `ERROR` and `MISSING` leaves. None after any other failure.
  [[nodiscard]] std::optional<Node> root() const;
  /// In text order.
  [[nodiscard]] std::vector<Comment> comments() const;
  /// The exact number of derivations in decimal, or "infinite".
  [[nodiscard]] std::string count() const;

  [[nodiscard]] const std::string& path() const;
  /// The input in UTF-8, without a byte-order mark. All offsets refer to it. After a reparse, the first call
  /// joins its chunks.
  [[nodiscard]] std::string_view text() const;
  /// That of the input, by a name that ICU knows. A reparsed tree has that of the first.
  [[nodiscard]] std::string_view encoding() const;
  /// None if the input never reached one.
  [[nodiscard]] std::optional<Grammar> grammar() const;

  [[nodiscard]] Position position(std::size_t offset) const;
  /// The inverse of `position`. A column past the end of its line gives that end.
  [[nodiscard]] std::size_t offset(Position position) const;
  /// The same two with columns in another unit.
  [[nodiscard]] Position position_in(Unit unit, std::size_t offset) const;
  [[nodiscard]] std::size_t offset_in(Unit unit, Position position) const;
  /// How many units lie before this offset, and the inverse. Half of a surrogate pair gives its start.
  [[nodiscard]] std::size_t to_units(Unit unit, std::size_t offset) const;
  [[nodiscard]] std::size_t from_units(Unit unit, std::size_t count) const;

  [[nodiscard]] Statistics statistics() const;

  /// Stops early if the stream fails. Without a tree, `sexp` and `dot` write nothing, nor does `trees` after
  /// any error.
  void write(std::ostream& out, Format format = Format::sexp, const WriteOptions& options = {}) const;

 private:
  friend class Grammar;
  friend struct internal::Access;
  explicit Tree(std::shared_ptr<const internal::TreeData> data);

  std::shared_ptr<const internal::TreeData> data_;
};

/// By the name that the command's --format takes.
COPPICE_API std::optional<Format> format_named(std::string_view name);

/// "ok", "ambiguous" or "error".
COPPICE_API std::string_view to_string(Status status);

}  // namespace coppice
