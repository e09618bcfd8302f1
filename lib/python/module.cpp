// The module, with its diagnostics, exceptions and options.
#include "bindings.hpp"

namespace coppice::python {
namespace {

void bind_diagnostics(py::module_& module) {
  py::class_<Diagnostic>(module, "Diagnostic", "An error or a warning. `str` shows it as the command does.")
      .def_property_readonly(
          "severity",
          [](const Diagnostic& it) { return it.severity == Severity::error ? "error" : "warning"; })
      .def_property_readonly("path", [](const Diagnostic& it) { return to_str(it.path); })
      .def_property_readonly("line", [](const Diagnostic& it) { return it.position.line; })
      .def_property_readonly("column", [](const Diagnostic& it) { return it.position.column; })
      .def_readonly("start", &Diagnostic::start)
      .def_readonly("end", &Diagnostic::end)
      .def_readonly("message", &Diagnostic::message)
      .def("__str__", [](const Diagnostic& it) { return to_str(to_string(it)).attr("rstrip")("\n"); })
      .def("__repr__", [](const Diagnostic& it) { return "<Diagnostic " + quote_text(it.message) + ">"; })
      .def(py::pickle(
          [](const Diagnostic& it) {
            return py::make_tuple(it.severity == Severity::error, py::bytes(it.path), it.position.line,
                                  it.position.column, it.start, it.end, it.message, it.excerpt);
          },
          [](const py::tuple& state) {
            const auto number = [&](std::size_t i) { return state[i].cast<std::size_t>(); };
            const auto text = [&](std::size_t i) { return state[i].cast<std::string>(); };
            return Diagnostic{state[0].cast<bool>() ? Severity::error : Severity::warning,
                              text(1),
                              {number(2), number(3)},
                              number(4),
                              number(5),
                              text(6),
                              text(7)};
          }));
}

void raise(const char* type_name, const GrammarError& error) {
  const py::object type = py::module_::import("coppice._coppice").attr(type_name);
  const py::object exception = type(to_str(error.what()));
  exception.attr("diagnostics") = error.diagnostics();
  PyErr_SetObject(type.ptr(), exception.ptr());
}

void bind_exceptions(py::module_& module) {
  py::exception<GrammarError>(module, "GrammarError", PyExc_ValueError).doc() = "A grammar did not load.";
  py::exception<ParseError>(module, "ParseError", PyExc_ValueError).doc() =
      "A search, a rewrite or a suggestion failed.";
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const ParseError& error) {
      raise("ParseError", error);
    } catch (const GrammarError& error) {
      raise("GrammarError", error);
    }
  });
}

void bind_options(py::module_& module) {
  const Limits usual;
  py::class_<Limits>(module, "Limits",
                     "Bytes of input and of memory, steps of general parsing, and bytes of table.")
      .def(py::init<std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t>(), py::kw_only(),
           "input"_a = usual.input, "memory"_a = usual.memory, "work"_a = usual.work, "table"_a = usual.table)
      .def_readwrite("input", &Limits::input)
      .def_readwrite("memory", &Limits::memory)
      .def_readwrite("work", &Limits::work)
      .def_readwrite("table", &Limits::table)
      .def(py::pickle(
          [](const Limits& it) {
            return std::array{it.input, it.memory, it.work, it.table};
          },
          [](std::array<std::uint64_t, 4> state) {
            return Limits{state[0], state[1], state[2], state[3]};
          }));
  py::class_<Cancellation>(module, "Cancellation", "Lets another thread end a parse.")
      .def(py::init<>())
      .def("cancel", [](Cancellation& it) { it.flag = true; });
}

// Below protocol 2, Python would make an instance of pybind11's base class, which aborts. What it does from
// protocol 2 on can be written in any protocol.
void pickle_by_any_protocol(const py::module_& module) {
  const auto reduce = [](const py::object& self, int /*protocol*/) {
    return py::module_::import("builtins").attr("object").attr("__reduce_ex__")(self, 2);
  };
  for (const auto [name, type] : py::dict(module.attr("__dict__"))) {
    if (!py::isinstance<py::type>(type) || PyExceptionClass_Check(type.ptr())) continue;
    type.attr("__reduce_ex__") = py::cpp_function(reduce, py::is_method(type));
  }
}

}  // namespace

py::str to_str(std::string_view bytes) {
  PyObject* const text =
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "surrogateescape");
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

PYBIND11_MODULE(_coppice, module) {
  module.attr("__version__") = version();
  bind_diagnostics(module);
  bind_exceptions(module);
  bind_options(module);
  bind_kinds(module);
  bind_nodes(module);
  bind_trees(module);
  bind_grammars(module);
  bind_patterns(module);
  pickle_by_any_protocol(module);
  make_forks_wait();
}

}  // namespace coppice::python
