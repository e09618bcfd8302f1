// A tree in each output format.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "coppice/diagnostic.hpp"
#include "forest/walker.hpp"
#include "text/output_buffer.hpp"

namespace coppice::internal {

// A tree with what it takes to show it.
struct TreeText {
  const FlatTree& tree;
  const Vocabulary& vocabulary;
  std::string_view text;

  [[nodiscard]] std::string_view text_of(TextSpan span) const {
    return text.substr(span.start, span.end - span.start);
  }
};

// These three need a tree that is not empty. Only the JSON does not end in a line break.
void print_sexp(const TreeText& input, const WalkOptions& options, OutputBuffer& out);
void print_json(const TreeText& input, const WalkOptions& options, OutputBuffer& out);
void print_dot(const TreeText& input, const WalkOptions& options, std::string_view title, OutputBuffer& out);

// A whole page, also for an empty tree.
void print_html(const TreeText& input, const WalkOptions& options, std::string_view title,
                std::span<const Diagnostic> diagnostics, OutputBuffer& out);

// One line for each derivation, up to `limit`, each after `prefix`. Ends on a cyclic forest too.
void print_derivations(const TreeText& input, WalkOptions options, std::uint64_t limit,
                       std::string_view prefix, OutputBuffer& out);

// The same lines, without line breaks.
std::vector<std::string> list_derivations(const TreeText& input, std::uint64_t limit);

}  // namespace coppice::internal
