// S-expressions: the indented forest, and derivations on one line each.
#include <algorithm>

#include "forest/print.hpp"

namespace coppice::internal {
namespace {

// Deeper nodes are indented no further, or the output would be quadratic in the depth.
constexpr std::size_t kDeepestIndent = 48;

void put_sexp_step(const TreeText& input, const WalkStep& step, OutputBuffer& out) {
  if (step.field != 0) {
    out.put(input.vocabulary.fields[step.field]);
    out.put(": ");
  }
  if (step.label != 0) {
    out.put('#');
    out.put_number(step.label);
    out.put(step.kind == WalkStep::Kind::repeat ? '#' : '=');
    if (step.kind == WalkStep::Kind::repeat) return;
  }
  if (is_anonymous(input.vocabulary, step.type)) {
    out.put_json_string(input.text_of(step.span));
    return;
  }
  out.put('(');
  out.put(kind_name(input.vocabulary, step.type));
  if (step.kind == WalkStep::Kind::open) return;
  out.put(' ');
  if (const std::string& missing = input.vocabulary.types[step.type].missing; missing.empty()) {
    out.put_json_string(input.text_of(step.span));
  } else {
    out.put(missing);
  }
  out.put(')');
}

void put_tree(const TreeText& input, const WalkOptions& options, bool indented, OutputBuffer& out) {
  const std::string new_line = '\n' + std::string(2 * kDeepestIndent, ' ');
  Walker walker(input.tree, input.vocabulary, options);
  std::size_t depth = 0;
  bool line_is_open = false;  // it holds just a node's kind and repeats
  for (WalkStep step; out.is_open() && walker.next(step);) {
    if (step.kind == WalkStep::Kind::close) {
      out.put(')');
      --depth;
      line_is_open = false;
      continue;
    }
    const bool stays = step.kind == WalkStep::Kind::repeat && line_is_open;
    if (depth > 0 && (stays || !indented)) {
      out.put(' ');
    } else if (depth > 0) {
      out.put(std::string_view(new_line).substr(0, 1 + 2 * std::min(depth, kDeepestIndent)));
    }
    put_sexp_step(input, step, out);
    line_is_open = stays || step.kind == WalkStep::Kind::open;
    if (step.kind == WalkStep::Kind::open) ++depth;
  }
  out.put('\n');
}

}  // namespace

void print_sexp(const TreeText& input, const WalkOptions& options, OutputBuffer& out) {
  put_tree(input, options, true, out);
}

void print_derivations(const TreeText& input, WalkOptions options, std::uint64_t limit,
                       std::string_view prefix, OutputBuffer& out) {
  if (input.tree.nodes.empty()) return;
  Choices choices(input.tree);
  options.choices = &choices;
  for (std::uint64_t printed = 0; printed < limit; ++printed) {
    out.put(prefix);
    put_tree(input, options, false, out);
    if (!out.is_open() || !choices.advance()) return;
  }
}

std::vector<std::string> list_derivations(const TreeText& input, std::uint64_t limit) {
  std::string all;
  OutputBuffer out([&](std::string_view piece) {
    all += piece;
    return true;
  });
  print_derivations(input, {}, limit, "", out);
  out.flush();
  std::vector<std::string> lines;
  for (std::size_t at = 0; at < all.size(); at += lines.back().size() + 1) {
    lines.push_back(all.substr(at, all.find('\n', at) - at));
  }
  return lines;
}

}  // namespace coppice::internal
