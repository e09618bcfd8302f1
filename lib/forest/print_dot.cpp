#include "forest/print.hpp"
#include "text/quote.hpp"
#include "text/utf8.hpp"

namespace coppice::internal {
namespace {

// Graphviz refuses very long strings, and cannot draw long ones well.
constexpr std::size_t kLongestLabel = 80;

// Graphviz reads backslash escapes and HTML entities in a label.
void put_label_text(std::string_view text, OutputBuffer& out) {
  std::size_t length = std::min(text.size(), kLongestLabel);
  while (length > 0 && length < text.size() && is_continuation_byte(text[length])) --length;
  for (const char c : printable(text.substr(0, length))) {
    if (c == '"' || c == '\\') out.put('\\');
    out.put(c);
    if (c == '&') out.put("amp;");
  }
  if (length < text.size()) out.put("…");
}

void put_node(const TreeText& input, const WalkStep& step, std::uint64_t id, OutputBuffer& out) {
  out.put("  n");
  out.put_number(id);
  out.put(" [label=\"");
  const bool anonymous = is_anonymous(input.vocabulary, step.type);
  if (!anonymous) put_label_text(kind_name(input.vocabulary, step.type), out);
  if (step.kind == WalkStep::Kind::open) {
    out.put(step.type == kAmbiguityType ? "\", shape=diamond, color=red];\n" : "\"];\n");
    return;
  }
  if (!anonymous) out.put("\\n");
  put_label_text(input.text_of(step.span), out);
  put_label_text(input.vocabulary.types[step.type].missing, out);
  out.put(step.kind == WalkStep::Kind::comment ? "\", shape=note];\n" : "\", shape=box];\n");
}

void put_edge(std::uint64_t from, std::uint64_t to, std::string_view field, OutputBuffer& out) {
  out.put("  n");
  out.put_number(from);
  out.put(" -> n");
  out.put_number(to);
  if (!field.empty()) {
    out.put(" [label=\"");
    put_label_text(field, out);
    out.put("\"]");
  }
  out.put(";\n");
}

}  // namespace

void print_dot(const TreeText& input, const WalkOptions& options, std::string_view title, OutputBuffer& out) {
  out.put("digraph forest {\n  ordering=out;\n  label=\"");
  put_label_text(title, out);
  out.put("\";\n");
  WalkOptions sharing_all = options;
  sharing_all.repeat = Sharing::Repeat::only_anonymous;
  Walker walker(input.tree, input.vocabulary, sharing_all);
  std::vector<std::uint64_t> parents;
  std::unordered_map<std::uint32_t, std::uint64_t> id_by_label;
  std::uint64_t nodes = 0;
  for (WalkStep step; out.is_open() && walker.next(step);) {
    if (step.kind == WalkStep::Kind::close) {
      parents.pop_back();
      continue;
    }
    const std::uint64_t id = step.kind == WalkStep::Kind::repeat ? id_by_label.at(step.label) : nodes++;
    if (step.kind != WalkStep::Kind::repeat) put_node(input, step, id, out);
    if (step.label != 0) id_by_label[step.label] = id;
    if (!parents.empty()) put_edge(parents.back(), id, input.vocabulary.fields[step.field], out);
    if (step.kind == WalkStep::Kind::open) parents.push_back(id);
  }
  out.put("}\n");
}

}  // namespace coppice::internal
