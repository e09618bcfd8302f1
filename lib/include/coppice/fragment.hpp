// Unfinished text: whether it can be part of a valid input, and what may come next. These functions may be
// called from any thread, and throw only std::invalid_argument, for an unknown encoding.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "coppice/grammar.hpp"

namespace coppice {

struct FragmentOptions {
  bool anywhere = false;         ///< The text may start or end inside a token or a comment.
  std::size_t completions = 10;  ///< The most to list.
};

struct Fragment {
  Failure failure = Failure::none;  ///< `none` if the text can be part of a valid input; `syntax` if not.
  std::vector<Diagnostic> diagnostics{};
  std::vector<std::string>
      completions{};  ///< Simplest first, each one line, with `<Rule>` for what is missing.
};

/// A true substring of a valid input is never refused. A filter that would have to look outside the text
/// gives way.
COPPICE_API Fragment parse_fragment(const Grammar& grammar, std::string_view bytes,
                                    const FragmentOptions& fragment = {}, const ParseOptions& options = {});

struct Suggestion {
  std::string text;  ///< A literal's text, the name of a rule or token, or a set's spelling.
  bool is_literal = false;
  std::size_t start = 0;  ///< Of the word that it would replace, or else the end of the text.
};

struct Suggestions {
  Failure failure = Failure::none;  ///< Never `syntax`: mistakes in the text are passed over.
  std::vector<Diagnostic> diagnostics{};
  std::vector<Suggestion> items{};
};

/// What may come after `beginning`, which is an input up to a cursor. If it ends in a word that some literals
/// would finish, just those.
COPPICE_API Suggestions suggest(const Grammar& grammar, std::string_view beginning,
                                const ParseOptions& options = {});

/// `"literal"`, as a JSON string, or `<Rule>`.
COPPICE_API std::string to_string(const Suggestion& suggestion);

}  // namespace coppice
