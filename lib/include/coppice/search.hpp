// Finding and replacing phrases by patterns with holes. docs/search.md describes them.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/edit.hpp"

namespace coppice {

namespace internal {
struct PatternData;
struct RewriterData;
}  // namespace internal

struct Capture {
  std::string name;
  std::size_t start = 0;  ///< An empty run sits at the start of its match.
  std::size_t end = 0;
  std::vector<Node> nodes{};  ///< One, or the items of a list hole. They are valid while the tree lives.
};

struct Match {
  std::string_view kind;  ///< Empty if the pattern is several list items. It lives as long as the grammar.
  std::size_t start = 0;
  std::size_t end = 0;
  std::vector<Capture> captures{};  ///< One for each name, in the pattern's order.
  std::vector<Node> nodes{};        ///< One, or the named ones of several.
};

struct Matches {
  Failure failure = Failure::none;  ///< A limit, or cancellation.
  std::vector<Diagnostic> diagnostics{};
  std::vector<Match> items{};  ///< In text order, each before those inside it.
};

struct Rewrite {
  /// `syntax` if the tree has an error, or if matches are left alone and nothing else changes.
  Failure failure = Failure::none;
  /// An error for each match that is left alone, and a warning for each comment that is deleted.
  std::vector<Diagnostic> diagnostics{};
  std::vector<Edit> edits{};  ///< In text order, for `reparse` or `edit_bytes`. None after a failure.
  std::size_t matches = 0;    ///< As many as a search finds.
  std::size_t left_alone = 0;
};

struct RewriteOptions {
  bool despite_errors = false;  ///< In a tree with syntax errors, change the matches that lie clear of them.
};

/// A handle to an immutable pattern, which keeps its grammar alive. Any number of threads may use it at once.
class COPPICE_API Pattern {
 public:
  /// With `rule`, the text must be a phrase of that rule, and else of any. Throws std::invalid_argument.
  Pattern(const Grammar& grammar, std::string_view text, const std::string& rule = {});

  /// The tree may have errors. It must be of the pattern's grammar, or this throws std::invalid_argument. Of
  /// the options, `cancel` and the limits count.
  [[nodiscard]] Matches search(const Tree& tree, const ParseOptions& options = {}) const;

  /// Only this node and those below it.
  [[nodiscard]] Matches search(const Node& top, const ParseOptions& options = {}) const;

  /// How the pattern was read: an S-expression for each way in which it can match.
  [[nodiscard]] std::vector<std::string> readings() const;

 private:
  friend class Rewriter;
  std::shared_ptr<const internal::PatternData> data_;
};

/// Likewise, a pattern with its replacement.
class COPPICE_API Rewriter {
 public:
  /// Throws std::invalid_argument.
  Rewriter(const Pattern& pattern, std::string_view replacement);
  Rewriter(const Pattern& pattern, std::string_view replacement, const RewriteOptions& options);

  /// The edited text has the old tree, with each match replaced by the replacement's tree. A match for which
  /// no brackets, block, separator or layout can achieve that is left alone.
  [[nodiscard]] Rewrite rewrite(const Tree& tree, const ParseOptions& options = {}) const;

 private:
  std::shared_ptr<const internal::RewriterData> data_;
};

}  // namespace coppice
