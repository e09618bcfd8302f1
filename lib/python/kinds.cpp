// What a grammar says about its kinds of node.
#include "bindings.hpp"

namespace coppice::python {

std::vector<DescribedKind> describe_kinds(const Grammar& grammar) {
  std::vector<DescribedKind> kinds;
  for (const Kind& kind : grammar.all_kinds()) {
    kinds.push_back(
        {static_cast<KindId>(kinds.size()), std::string(kind.name), kind.is_named, kind.is_leaf, {}});
    for (const FieldId field : kind.fields) kinds.back().fields.push_back(grammar.fields()[field]);
  }
  return kinds;
}

void bind_kinds(py::module_& module) {
  py::class_<DescribedKind>(module, "Kind", "A kind of node, with the fields that its children can have.")
      .def_readonly("id", &DescribedKind::id)
      .def_readonly("name", &DescribedKind::name)
      .def_readonly("is_named", &DescribedKind::is_named)
      .def_readonly("is_leaf", &DescribedKind::is_leaf)
      .def_readonly("fields", &DescribedKind::fields)
      .def("__repr__",
           [](const DescribedKind& it) { return py::str("<Kind {} {}>").format(it.id, it.name); });
}

}  // namespace coppice::python
