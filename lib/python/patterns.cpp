#include <map>

#include "bindings.hpp"

namespace coppice::python {
namespace {

struct OwnedSpan {
  [[nodiscard]] std::string_view text() const { return tree.text().substr(start, end - start); }

  Tree tree;
  std::size_t start;
  std::size_t end;
};

struct OwnedMatch : OwnedSpan {
  std::string_view kind;
  std::map<std::string, OwnedSpan> captures{};
};

// Making a Rewriter takes longer than rewriting a file, so the last one is kept.
struct CachingPattern {
  Pattern pattern;
  std::optional<std::pair<std::string, Rewriter>> last{};
};

std::vector<OwnedMatch> search(const CachingPattern& it, const Tree& tree, const Limits& limits) {
  std::vector<OwnedMatch> matches;
  for (const Match& match : items_or_throw(it.pattern.search(tree, options_with(limits)), &Matches::items)) {
    matches.push_back({{tree, match.start, match.end}, match.kind});
    for (const Capture& capture : match.captures)
      matches.back().captures.emplace(capture.name, OwnedSpan{tree, capture.start, capture.end});
  }
  return matches;
}

std::vector<EditTuple> rewrite(CachingPattern& it, const Tree& tree, const std::string& replacement,
                               const Limits& limits) {
  if (!it.last || it.last->first != replacement)
    it.last.emplace(replacement, Rewriter(it.pattern, replacement));
  const Rewriter rewriter = it.last->second;
  const py::gil_scoped_release release;
  std::vector<EditTuple> edits;
  for (const Edit& edit : items_or_throw(rewriter.rewrite(tree, options_with(limits)), &Rewrite::edits))
    edits.emplace_back(edit.start, edit.end, edit.text);
  return edits;
}

template <typename Span>
py::class_<Span> bind_span(py::module_& module, const char* name) {
  py::class_<Span> type(module, name);
  type.def_readonly("start", &Span::start)
      .def_readonly("end", &Span::end)
      .def_property_readonly("text", &Span::text);
  return type;
}

}  // namespace

void bind_patterns(py::module_& module) {
  bind_span<OwnedSpan>(module, "Capture");
  bind_span<OwnedMatch>(module, "Match")
      .def_readonly("kind", &OwnedMatch::kind)
      .def_readonly("captures", &OwnedMatch::captures);
  py::class_<CachingPattern>(module, "Pattern", "A phrase with holes.")
      .def(py::init([](const Grammar& grammar, std::string_view text, const std::string& rule) {
             return CachingPattern{Pattern(grammar, text, rule)};
           }),
           "grammar"_a, "text"_a, py::kw_only(), "rule"_a = "")
      .def("search", search, "tree"_a, py::kw_only(), "limits"_a = Limits(), WithoutGil())
      .def("rewrite", rewrite, "tree"_a, "replacement"_a, py::kw_only(), "limits"_a = Limits(),
           "The edits, for Tree.reparse.");
}

}  // namespace coppice::python
