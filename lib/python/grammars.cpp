#include <map>
#include <tuple>
#include <variant>

#include "bindings.hpp"

namespace coppice::python {
namespace {

using Path = std::filesystem::path;
using Text = std::variant<py::bytes, py::str>;

// Runs `job` on the bytes, without the GIL. A `str` is already decoded, whatever a comment in it says.
auto on_text(const Text& text, ParseOptions options, auto job) {
  Py_ssize_t size = 0;
  const char* data = nullptr;
  if (const auto* const bytes = std::get_if<py::bytes>(&text)) {
    data = PyBytes_AsString(bytes->ptr());
    size = PyBytes_Size(bytes->ptr());
  } else {
    data = PyUnicode_AsUTF8AndSize(std::get<py::str>(text).ptr(), &size);
    options.encoding = "UTF-8";
  }
  if (data == nullptr) throw py::error_already_set();
  return interruptibly(std::move(options), [&](const ParseOptions& polling) {
    return job(std::string_view(data, static_cast<std::size_t>(size)), polling);
  });
}

Tree parse(const Grammar& grammar, const Text& text, const std::optional<Path>& path,
           const std::string& encoding, bool strict, const Limits& limits, const Cancellation* cancellation) {
  return on_text(
      text, {path.value_or("").string(), encoding, strict, limits, options_with(limits, cancellation).cancel},
      [&](std::string_view bytes, const ParseOptions& options) { return grammar.parse(bytes, options); });
}

Tree parse_file(const Grammar& grammar, const Path& path, const std::string& encoding, bool strict,
                const Limits& limits, const Cancellation* cancellation) {
  return interruptibly({"", encoding, strict, limits, options_with(limits, cancellation).cancel},
                       [&](const ParseOptions& options) { return grammar.parse_file(path, options); });
}

Fragment fragment(const Grammar& grammar, const Text& text, bool anywhere, std::size_t completions,
                  const Limits& limits) {
  Fragment result =
      on_text(text, options_with(limits), [&](std::string_view bytes, const ParseOptions& options) {
        return parse_fragment(grammar, bytes, {anywhere, completions}, options);
      });
  if (result.failure != Failure::none && result.failure != Failure::syntax)
    throw ParseError(result.diagnostics);
  return result;
}

std::vector<Suggestion> suggestions(const Grammar& grammar, const Text& beginning, const Limits& limits) {
  const auto job = [&](std::string_view bytes, const ParseOptions& options) {
    return suggest(grammar, bytes, options);
  };
  return items_or_throw(on_text(beginning, options_with(limits), job), &Suggestions::items);
}

// A resolver is often a method of the object that keeps the grammar. Python's collector sees that cycle only
// if the Python grammar owns the resolver, so the engine's grammar has just a weak reference.
constexpr const char* kResolver = "_resolve_import";

ImportResolver weakly(const py::object& resolver) {
  if (resolver.is_none()) return {};
  // Shared, since the engine copies its options without the GIL.
  const std::shared_ptr<py::weakref> weak(new py::weakref(py::handle(resolver)), [](py::weakref* last) {
    WithoutGil::with_gil([&] { delete last; });
  });
  return [weak](std::string_view name) {
    std::optional<std::string> text;
    WithoutGil::with_gil([&] {
      const py::object function = (*weak)();
      if (function.is_none())
        throw std::runtime_error("resolve_import is gone with the grammar that was loaded with it");
      text = call(function, py::make_tuple(name)).cast<std::optional<std::string>>();
    });
    return text;
  };
}

py::object with_resolver(const py::object& resolver, auto make) {
  py::object grammar = py::cast([&] {
    const WithoutGil released;
    return make();
  }());
  grammar.attr(kResolver) = resolver;
  return grammar;
}

py::object derive(const py::object& base, auto change) {
  const auto& grammar = base.cast<const Grammar&>();
  return with_resolver(py::getattr(base, kResolver, py::none()), [&] { return change(grammar); });
}

template <typename Source>
void bind_loader(py::class_<Grammar>& type, const char* name, const char* argument,
                 Grammar (*load)(Source, const GrammarOptions&)) {
  const auto loader = [load](Source source, const std::string& start, bool plain,
                             const std::vector<Path>& folders, const std::optional<py::function>& function,
                             std::uint64_t max_size) {
    // Not every callable can be referred to weakly.
    const py::object resolver =
        function ? py::module_::import("functools").attr("partial")(*function) : py::none();
    const GrammarOptions options{folders, start, plain, weakly(resolver), {}, max_size};
    return with_resolver(resolver, [&] { return load(source, options); });
  };
  type.def_static(name, loader, py::arg(argument), py::kw_only(), "start"_a = "", "plain"_a = false,
                  "import_folders"_a = py::tuple(), "resolve_import"_a = py::none(),
                  "max_size"_a = GrammarOptions().max_size);
}

// Each is loaded once, so that a pattern fits the trees of any call. The GIL guards the map, which is never
// freed, since another thread may still use it at exit.
Grammar bundled(const std::string& name, const std::string& start, bool plain) {
  static auto& loaded = *new std::map<std::tuple<std::string, std::string, bool>, Grammar>();
  if (const auto known = loaded.find({name, start, plain}); known != loaded.end()) return known->second;
  const Grammar grammar = [&] {
    const WithoutGil released;
    return Grammar::bundled(name, {{}, start, plain});
  }();
  return loaded.try_emplace({name, start, plain}, grammar).first->second;
}

py::bytes compile(const Grammar& grammar) {
  return grammar.compile();
}

Grammar from_compiled(const py::bytes& data) {
  return Grammar::from_compiled(data);
}

}  // namespace

void bind_grammars(py::module_& module) {
  py::class_<Fragment>(module, "Fragment", "True if the text can be part of a valid input.")
      .def_readonly("diagnostics", &Fragment::diagnostics)
      .def_readonly("completions", &Fragment::completions)
      .def("__bool__", [](const Fragment& it) { return it.failure == Failure::none; });

  py::class_<Suggestion>(module, "Suggestion")
      .def_readonly("text", &Suggestion::text)
      .def_readonly("is_literal", &Suggestion::is_literal)
      .def_readonly("start", &Suggestion::start)
      .def("__repr__", [](const Suggestion& it) { return to_string(it); });

  py::class_<Grammar> type(module, "Grammar",
                           "An immutable grammar, which threads may share and pickle can save.",
                           py::dynamic_attr());
  bind_loader(type, "from_file", "path", Grammar::from_file);
  bind_loader(type, "from_text", "text", Grammar::from_text);
  type.def_static("bundled", bundled, "name"_a, py::kw_only(), "start"_a = "", "plain"_a = false)
      .def_static("from_compiled", from_compiled, "data"_a)
      .def_static("bundled_names", Grammar::bundled_names)
      .def_static("bundled_name_for", Grammar::bundled_name_for, "path"_a)
      .def_property_readonly("warnings", &Grammar::warnings)
      .def_property_readonly("extensions", &Grammar::extensions)
      .def_property_readonly("kinds", &Grammar::kinds)
      .def_property_readonly("all_kinds", describe_kinds)
      .def_property_readonly("fields", [](const Grammar& it) { return it.fields(); })
      .def("kind_id", &Grammar::kind_id, "name"_a)
      .def("field_id", &Grammar::field_id, "name"_a)
      .def("compile", compile, "The bytes of a .copc file.")
      .def(
          "select",
          [](const py::object& self, const std::vector<std::string>& without,
             const std::vector<std::string>& modules) {
            return derive(self, [&](const Grammar& it) { return it.select({without, modules}); });
          },
          py::kw_only(), "without"_a = py::tuple(), "modules"_a = py::tuple())
      .def(
          "edit",
          [](const py::object& self, const std::vector<std::string>& remove, const std::string& add) {
            return derive(self, [&](const Grammar& it) { return it.edit({remove, add}); });
          },
          py::kw_only(), "remove"_a = py::tuple(), "add"_a = "")
      .def("reload", [](const py::object& self) { return derive(self, std::mem_fn(&Grammar::reload)); })
      .def("parse", parse, "text"_a, py::kw_only(), "path"_a = py::none(), "encoding"_a = "",
           "strict"_a = false, "limits"_a = Limits(), "cancellation"_a = py::none(),
           "A fault in the text is reported in the tree, and not raised.")
      .def("parse_file", parse_file, "path"_a, py::kw_only(), "encoding"_a = "", "strict"_a = false,
           "limits"_a = Limits(), "cancellation"_a = py::none())
      .def("fragment", fragment, "text"_a, py::kw_only(), "anywhere"_a = false,
           "completions"_a = FragmentOptions().completions, "limits"_a = Limits())
      .def("suggest", suggestions, "beginning"_a, py::kw_only(), "limits"_a = Limits())
      .def(py::pickle(&compile, &from_compiled));
}

}  // namespace coppice::python
