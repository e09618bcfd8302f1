#include "forest/print.hpp"

namespace coppice::internal {
namespace {

void put_json_step(const TreeText& input, const WalkStep& step, OutputBuffer& out) {
  const bool repeat = step.kind == WalkStep::Kind::repeat;
  out.put(R"({"kind":)");
  out.put_json_string(repeat ? "ref" : kind_name(input.vocabulary, step.type));
  out.put(R"(,"start":)");
  out.put_number(step.span.start);
  out.put(R"(,"end":)");
  out.put_number(step.span.end);
  if (step.field != 0) {
    out.put(R"(,"field":)");
    out.put_json_string(input.vocabulary.fields[step.field]);
  }
  if (step.label != 0) {
    out.put(repeat ? R"(,"ref":)" : R"(,"id":)");
    out.put_number(step.label);
  }
  if (repeat || step.kind == WalkStep::Kind::open) {
    out.put(repeat ? R"(,"children":[]})" : R"(,"children":[)");
    return;
  }
  if (step.kind == WalkStep::Kind::comment) out.put(R"(,"comment":true)");
  if (is_anonymous(input.vocabulary, step.type)) out.put(R"(,"anonymous":true)");
  if (const std::string& missing = input.vocabulary.types[step.type].missing; !missing.empty()) {
    out.put(R"(,"expected":)");
    out.put_json_string(missing);
  }
  out.put(R"(,"text":)");
  out.put_json_string(input.text_of(step.span));
  out.put('}');
}

}  // namespace

void print_json(const TreeText& input, const WalkOptions& options, OutputBuffer& out) {
  Walker walker(input.tree, input.vocabulary, options);
  bool is_first = true;
  for (WalkStep step; out.is_open() && walker.next(step);) {
    if (step.kind == WalkStep::Kind::close) {
      out.put("]}");
    } else {
      if (!is_first) out.put(',');
      put_json_step(input, step, out);
    }
    is_first = step.kind == WalkStep::Kind::open;
  }
}

}  // namespace coppice::internal
