// One page that needs nothing else. The nodes are data in it, and a script builds the lines of the tree as
// they are opened, so a large or deep tree stays usable.
#include <string_view>

#include "forest/html_page.hpp"
#include "forest/print.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// Inside a script element, `<` could close it.
void put_script_string(std::string_view text, OutputBuffer& out) {
  OutputBuffer escaping([&](std::string_view piece) {
    for (const char c : piece) c == '<' ? out.put("\\u003c") : out.put(c);
    return out.is_open();
  });
  escaping.put_json_string(text);
  escaping.flush();
}

void put_numbers(std::initializer_list<std::uint64_t> numbers, OutputBuffer& out) {
  for (const std::uint64_t number : numbers) {
    out.put_number(number);
    out.put(',');
  }
}

// For each node, in pre-order: depth, type, field, start, end, and its label, which is negative in a repeat.
void put_node_data(const TreeText& input, const WalkOptions& options, OutputBuffer& out) {
  Walker walker(input.tree, input.vocabulary, options);
  std::uint64_t depth = 0;
  for (WalkStep step; out.is_open() && walker.next(step);) {
    if (step.kind == WalkStep::Kind::close) {
      --depth;
      continue;
    }
    put_numbers({depth, step.type, step.field, step.span.start, step.span.end}, out);
    if (step.kind == WalkStep::Kind::repeat) out.put('-');
    put_numbers({step.label}, out);
    if (step.kind == WalkStep::Kind::open) ++depth;
  }
}

}  // namespace

void print_html(const TreeText& input, const WalkOptions& options, std::string_view title,
                std::span<const Diagnostic> diagnostics, OutputBuffer& out) {
  out.put(kPageBeforeData);
  out.put("const title = ");
  put_script_string(printable(title), out);
  out.put(";\nconst text = ");
  put_script_string(input.text, out);
  out.put(";\nconst types = [");
  for (std::size_t id = 0; id < input.vocabulary.types.size(); ++id) {
    const auto type = static_cast<std::uint16_t>(id);
    out.put('[');
    put_script_string(kind_name(input.vocabulary, type), out);
    out.put(is_leaf(input.vocabulary, type) ? (is_anonymous(input.vocabulary, type) ? ",2," : ",1,") : ",0,");
    put_script_string(input.vocabulary.types[id].missing, out);
    out.put("],");
  }
  out.put("];\nconst fields = [");
  for (const std::string& field : input.vocabulary.fields) {
    put_script_string(field, out);
    out.put(',');
  }
  out.put("];\nconst messages = [");
  for (const Diagnostic& diagnostic : diagnostics) {
    out.put('[');
    put_numbers({diagnostic.severity == Severity::error ? 1U : 0U, diagnostic.position.line,
                 diagnostic.position.column, diagnostic.start, diagnostic.end},
                out);
    put_script_string(diagnostic.message, out);
    out.put("],");
  }
  out.put("];\nconst data = Int32Array.from(JSON.parse('[");
  if (!input.tree.nodes.empty()) put_node_data(input, options, out);
  out.put("0]'));\n");
  out.put(kPageAfterData);
}

}  // namespace coppice::internal
