#include <map>

#include "bindings.hpp"

namespace coppice::python {
namespace {

struct OwnedSpan {
  [[nodiscard]] std::string_view text() const { return tree.text().substr(start, end - start); }

  Tree tree;
  std::size_t start;
  std::size_t end;
  std::vector<Node> nodes;
};

struct OwnedMatch : OwnedSpan {
  std::string_view kind;
  std::map<std::string, OwnedSpan> captures{};
};

// Making a Rewriter takes longer than rewriting a file, so the last one is kept.
struct CachingPattern {
  Pattern pattern;
  std::optional<std::pair<std::pair<std::string, bool>, Rewriter>> last{};
};

// `where` is the tree, or a node of it.
std::vector<OwnedMatch> search(const CachingPattern& it, const Tree& tree, const auto& where,
                               const Limits& limits) {
  std::vector<OwnedMatch> matches;
  const auto job = [&](const ParseOptions& options) { return it.pattern.search(where, options); };
  for (const Match& match : items_or_throw(interruptibly(options_with(limits), job), &Matches::items)) {
    matches.push_back({{tree, match.start, match.end, match.nodes}, match.kind});
    for (const Capture& capture : match.captures)
      matches.back().captures.emplace(capture.name,
                                      OwnedSpan{tree, capture.start, capture.end, capture.nodes});
  }
  return matches;
}

std::vector<EditTuple> rewrite(CachingPattern& it, const Tree& tree, const std::string& replacement,
                               const Limits& limits, bool despite_errors, const py::object& report) {
  if (const std::pair key(replacement, despite_errors); !it.last || it.last->first != key)
    it.last.emplace(key, Rewriter(it.pattern, replacement, {despite_errors}));
  const Rewriter rewriter = it.last->second;
  Rewrite result = interruptibly(
      options_with(limits), [&](const ParseOptions& options) { return rewriter.rewrite(tree, options); });
  if (result.left_alone > 0 && !report.is_none()) result.failure = Failure::none;
  std::vector<EditTuple> edits;
  for (const Edit& edit : items_or_throw(result, &Rewrite::edits))
    edits.emplace_back(edit.start, edit.end, edit.text);
  for (const Diagnostic& diagnostic : result.diagnostics) {
    if (report.is_none()) {
      py::module_::import("warnings").attr("warn")(py::str(py::cast(diagnostic)));
    } else {
      call(report, py::make_tuple(diagnostic));
    }
  }
  return edits;
}

template <typename Span>
py::class_<Span> bind_span(py::module_& module, const char* name) {
  py::class_<Span> type(module, name);
  type.def_readonly("start", &Span::start)
      .def_readonly("end", &Span::end)
      .def_property_readonly("text", &Span::text)
      .def_property_readonly("nodes", [](const Span& it) { return own(it.tree, it.nodes); })
      .def_property_readonly(
          "node",
          [](const Span& it) {
            return own(it.tree, it.nodes.size() == 1 ? std::optional(it.nodes[0]) : std::nullopt);
          },
          "None unless it is just one.");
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
      .def(
          "search",
          [](const CachingPattern& it, const Tree& tree, const Limits& limits) {
            return search(it, tree, tree, limits);
          },
          "tree"_a, py::kw_only(), "limits"_a = Limits())
      .def(
          "search",
          [](const CachingPattern& it, const OwnedNode& top, const Limits& limits) {
            return search(it, top.tree, top.node, limits);
          },
          "tree"_a, py::kw_only(), "limits"_a = Limits())
      .def("rewrite", rewrite, "tree"_a, "replacement"_a, py::kw_only(), "limits"_a = Limits(),
           "despite_errors"_a = false, "report"_a = py::none(),
           "The edits, for Tree.reparse. Each match that is left alone and each comment that is deleted goes "
           "to "
           "`report`, or else is a warning.")
      .def_property_readonly("readings", [](const CachingPattern& it) { return it.pattern.readings(); });
}

}  // namespace coppice::python
