// Tree::write: picks the printer, and adds what a format says beyond the tree.
#include <algorithm>
#include <array>
#include <ostream>

#include "api/data.hpp"
#include "coppice/tree.hpp"
#include "forest/print.hpp"

namespace coppice {
namespace {

void put_json_report(const Tree& tree, internal::OutputBuffer& out) {
  out.put(R"("path":)");
  out.put_json_string(tree.path());
  out.put(R"(,"status":)");
  out.put_json_string(to_string(tree.status()));
  out.put(R"(,"errors":[)");
  std::string_view separator;
  for (const Diagnostic& diagnostic : tree.diagnostics()) {
    if (diagnostic.severity != Severity::error) continue;
    // A message about the whole file stands at its start, since lines and columns start at 1.
    const Position position = diagnostic.position.line == 0 ? Position{1, 1} : diagnostic.position;
    out.put(separator);
    out.put(R"({"line":)");
    out.put_number(position.line);
    out.put(R"(,"column":)");
    out.put_number(position.column);
    out.put(R"(,"start":)");
    out.put_number(diagnostic.start);
    out.put(R"(,"message":)");
    out.put_json_string(diagnostic.message);
    out.put('}');
    separator = ",";
  }
  out.put(']');
}

void put_nodes(const Tree& tree, Format format, const WriteOptions& options, internal::OutputBuffer& out) {
  const internal::TreeData& data = *internal::Access::data(tree);
  const internal::Vocabulary none;
  const internal::TreeText input{data.flat(), data.has_tree() ? data.vocabulary() : none,
                                 data.source().text()};
  std::vector<internal::FlatNode> comments;
  if (options.all) comments = internal::list_comments(data);
  const internal::WalkOptions walk{.anonymous_leaves = options.all, .comments = comments};
  if (format == Format::json) {
    internal::print_json(input, walk, out);
  } else if (format == Format::dot) {
    internal::print_dot(input, walk, data.source().path(), out);
  } else if (format == Format::html) {
    internal::print_html(input, walk, tree.path(), tree.diagnostics(), out);
  } else if (format == Format::trees) {
    internal::print_derivations(input, walk, options.limit, options.line_prefix, out);
  } else {
    internal::print_sexp(input, walk, out);
  }
}

}  // namespace

std::optional<Format> format_named(std::string_view name) {
  constexpr std::array kNames{"sexp", "status", "count", "trees", "json", "dot", "html"};
  static_assert(kNames.size() == static_cast<std::size_t>(Format::html) + 1);
  const auto* const found = std::find(kNames.begin(), kNames.end(), name);
  return found == kNames.end() ? std::nullopt : std::optional(static_cast<Format>(found - kNames.begin()));
}

void Tree::write(std::ostream& out, Format format, const WriteOptions& options) const {
  const auto sink = [&](std::string_view piece) {
    return out.write(piece.data(), static_cast<std::streamsize>(piece.size())).good();
  };
  internal::OutputBuffer buffer(sink, options.terminal);
  if (format == Format::status || format == Format::count) {
    buffer.put(options.line_prefix);
    buffer.put(format == Format::count ? count() : std::string(to_string(status())));
    buffer.put('\n');
  } else if (format == Format::json) {
    buffer.put('{');
    put_json_report(*this, buffer);
    buffer.put(data_->has_tree() ? R"(,"tree":)" : R"(,"tree":null)");
    if (data_->has_tree()) put_nodes(*this, format, options, buffer);
    buffer.put("}\n");
  } else if (format == Format::trees ? status() != Status::error
                                     : data_->has_tree() || format == Format::html) {
    put_nodes(*this, format, options, buffer);
  }
  buffer.flush();
}

}  // namespace coppice
