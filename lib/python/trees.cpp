#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "bindings.hpp"

namespace coppice::python {
namespace {

Unit unit_named(const std::string& name) {
  if (name == "bytes") return Unit::bytes;
  if (name == "code_points") return Unit::code_points;
  if (name == "utf16") return Unit::utf16;
  throw std::invalid_argument("there is no unit " + quote_text(name) +
                              R"(; there are "bytes", "code_points" and "utf16")");
}

std::vector<Edit> edits_from(const std::vector<EditTuple>& tuples) {
  std::vector<Edit> edits;
  for (const auto& [start, end, text] : tuples) edits.push_back({start, end, text});
  return edits;
}

std::optional<std::string_view> failure_name(const Tree& tree) {
  constexpr std::array kNames{
      "",           "syntax",    "encoding", "unreadable", "input_limit", "memory_limit",
      "work_limit", "cancelled", "vetoed",   "table_limit"};
  static_assert(kNames.size() == static_cast<std::size_t>(Failure::table_limit) + 1);
  if (tree.failure() == Failure::none) return std::nullopt;
  return kNames.at(static_cast<std::size_t>(tree.failure()));
}

std::string formatted(const Tree& tree, const std::string& name, bool all, std::uint64_t limit) {
  const std::optional<Format> format = format_named(name);
  if (!format) throw std::invalid_argument("there is no format " + quote_text(name));
  std::ostringstream out;
  tree.write(out, *format, {all, limit});
  if (!out) throw std::bad_alloc();
  return std::move(out).str();
}

// Through Decimal, since `int` refuses long strings.
py::object count(const Tree& tree) {
  const std::string digits = tree.count();
  if (digits == "infinite") return py::float_(HUGE_VAL);
  return py::int_(py::module_::import("decimal").attr("Decimal")(digits));
}

Tree reparsed(const Tree& tree, const std::vector<EditTuple>& edits, const Limits& limits,
              const Cancellation* cancellation) {
  return interruptibly(options_with(limits, cancellation), [&](const ParseOptions& options) {
    return reparse(tree, edits_from(edits), options);
  });
}

std::vector<std::pair<std::size_t, std::size_t>> changes(const Tree& old, const Tree& edited) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const Range range : changed_ranges(old, edited)) pairs.emplace_back(range.start, range.end);
  return pairs;
}

Tree resolved(const Tree& tree, const std::optional<py::function>& keep,
              const std::optional<py::function>& choose) {
  Resolver resolver;
  if (keep) {
    resolver.enter = [&](const Node& node, Resolver::State& /*state*/) {
      return call(*keep, py::make_tuple(OwnedNode{tree, node})).cast<bool>();
    };
  }
  if (choose) {
    resolver.choose = [&](const Node& node, const auto& left, Resolver::State /*state*/) {
      const py::object chosen = call(*choose, py::make_tuple(OwnedNode{tree, node}, own(tree, left)));
      return chosen.cast<std::optional<std::size_t>>();
    };
  }
  return resolve(tree, resolver);
}

}  // namespace

std::vector<OwnedComment> own(const Tree& tree, const std::vector<Comment>& comments) {
  std::vector<OwnedComment> owned;
  for (const Comment& comment : comments) owned.push_back({tree, comment});
  return owned;
}

void bind_trees(py::module_& module) {
  module.def(
      "edit_bytes",
      [](const py::bytes& data, const std::vector<EditTuple>& edits, const std::string& encoding) {
        return py::bytes(edit_bytes(data, edits_from(edits), encoding));
      },
      "data"_a, "edits"_a, py::kw_only(), "encoding"_a = "",
      "A file after edits of the text that a parse reads from it. Its encoding and all other bytes stay.");

  py::class_<OwnedComment>(module, "Comment")
      .def_property_readonly("kind", [](const OwnedComment& it) { return it.comment.kind; })
      .def_property_readonly("text", [](const OwnedComment& it) { return it.comment.text; })
      .def_property_readonly("start", [](const OwnedComment& it) { return it.comment.start; })
      .def_property_readonly("end", [](const OwnedComment& it) { return it.comment.end; });

  py::class_<Tree>(module, "Tree", "The result of a parse. Offsets are bytes of its text in UTF-8.")
      .def_property_readonly("status", [](const Tree& it) { return to_string(it.status()); })
      .def_property_readonly("failure", failure_name)
      .def_property_readonly("diagnostics", [](const Tree& it) { return it.diagnostics(); })
      .def_property_readonly("root", [](const Tree& it) { return own(it, it.root()); })
      .def_property_readonly("comments", [](const Tree& it) { return own(it, it.comments()); })
      .def_property_readonly("encoding", &Tree::encoding)
      .def_property_readonly("grammar", &Tree::grammar)
      .def_property_readonly("path", [](const Tree& it) { return to_str(it.path()); })
      .def_property_readonly("text", &Tree::text)
      .def("count", count, "The number of derivations, which may be math.inf.")
      .def(
          "position",
          [](const Tree& it, std::size_t offset, const std::string& unit) {
            const Position position = it.position_in(unit_named(unit), offset);
            return std::pair(position.line, position.column);
          },
          "offset"_a, "unit"_a = "code_points")
      .def(
          "offset",
          [](const Tree& it, std::size_t line, std::size_t column, const std::string& unit) {
            return it.offset_in(unit_named(unit), {line, column});
          },
          "line"_a, "column"_a, "unit"_a = "code_points")
      .def(
          "to_units",
          [](const Tree& it, std::size_t offset, const std::string& unit) {
            return it.to_units(unit_named(unit), offset);
          },
          "offset"_a, "unit"_a = "code_points",
          "The units before an offset: by default, its index in `text`.")
      .def(
          "from_units",
          [](const Tree& it, std::size_t count, const std::string& unit) {
            return it.from_units(unit_named(unit), count);
          },
          "count"_a, "unit"_a = "code_points")
      .def("format", formatted, "format"_a = "sexp", py::kw_only(), "all"_a = false,
           "limit"_a = WriteOptions().limit, ReleasesGil())
      .def("reparse", reparsed, "edits"_a, py::kw_only(), "limits"_a = Limits(),
           "cancellation"_a = py::none(),
           "A new tree, after edits (start, end, text) that all refer to this one's text.")
      .def("changed_ranges", changes, "edited"_a, ReleasesGil())
      .def("resolve", resolved, py::kw_only(), "keep"_a = py::none(), "choose"_a = py::none(),
           "A new tree without the readings that hold a node that `keep` refuses, and with those that "
           "`choose` picks.")
      .def("__repr__", [](const Tree& it) { return py::str("<Tree {}>").format(to_string(it.status())); });
}

}  // namespace coppice::python
