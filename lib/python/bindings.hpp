// What the parts of the Python module share. coppice/_coppice.pyi has the types of all that they define.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <atomic>
#include <string>
#include <vector>

#include "coppice/coppice.hpp"
#include "gil.hpp"

namespace coppice::python {

namespace py = pybind11;
using namespace pybind11::literals;
using ReleasesGil = py::call_guard<WithoutGil>;

struct Cancellation {
  std::atomic<bool> flag = false;
};

inline ParseOptions options_with(const Limits& limits, const Cancellation* cancellation = nullptr) {
  return {.limits = limits, .cancel = cancellation != nullptr ? &cancellation->flag : nullptr};
}

// Thrown where a failure leaves no result.
struct ParseError : GrammarError {
  using GrammarError::GrammarError;
};

template <typename Result>
auto items_or_throw(Result result, auto member) {
  if (result.failure != Failure::none) throw ParseError(std::move(result.diagnostics));
  return std::move(result.*member);
}

// With its number and the names of its fields. It owns its strings, since it may outlive its grammar.
struct DescribedKind {
  KindId id;
  std::string name;
  bool is_named;
  bool is_leaf;
  std::vector<std::string> fields;
};

std::vector<DescribedKind> describe_kinds(const Grammar& grammar);

// For a path, whose bytes need not be UTF-8.
py::str to_str(std::string_view bytes);

// A Node that keeps its tree alive.
struct OwnedNode {
  Tree tree;
  Node node;
};

std::vector<OwnedNode> own(const Tree& tree, const std::vector<Node>& nodes);
std::optional<OwnedNode> own(const Tree& tree, const std::optional<Node>& node);
std::vector<std::vector<OwnedNode>> own(const Tree& tree, const std::vector<std::vector<Node>>& runs);

struct OwnedComment {
  Tree tree;
  Comment comment;
};

std::vector<OwnedComment> own(const Tree& tree, const std::vector<Comment>& comments);

// Start, end and new text.
using EditTuple = std::tuple<std::size_t, std::size_t, std::string>;

void bind_kinds(py::module_& module);
void bind_nodes(py::module_& module);
void bind_trees(py::module_& module);
void bind_grammars(py::module_& module);
void bind_patterns(py::module_& module);

}  // namespace coppice::python
