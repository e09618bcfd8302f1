// What the C handles hold, and how values and failures cross into C.
#pragma once

#include <algorithm>
#include <atomic>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "coppice/coppice.h"
#include "coppice/coppice.hpp"

struct coppice_options {
  coppice::GrammarOptions grammar;
  std::atomic<bool> cancelled = false;
  coppice::ParseOptions parse{.cancel = &cancelled};
  coppice::WriteOptions write;
};

struct coppice_grammar {
  coppice::Grammar grammar;
  std::vector<coppice::Diagnostic> warnings = grammar.warnings();
};

struct coppice_tree {
  coppice::Tree tree;
};

struct coppice_cursor {
  coppice::Cursor cursor;
};

struct coppice_kinds {
  coppice::Kinds kinds;
};

struct coppice_walk {
  coppice::Descendants nodes;
  bool has_begun = false;
};

struct coppice_pattern {
  coppice::Pattern pattern;
};

struct coppice_matches {
  coppice::Pattern pattern;  // keeps the kinds alive
  coppice::Matches matches;
};

namespace coppice::c {

// To be called in a handler.
void record_failure() noexcept;

// Every function that can fail runs inside this.
template <typename Job, typename Result = std::invoke_result_t<Job>>
Result guarded(Job job, Result on_failure = {}) noexcept {
  try {
    return job();
  } catch (...) {
    record_failure();
    return on_failure;
  }
}

template <typename T>
T* required(T* argument) {
  if (argument == nullptr) throw std::invalid_argument("an argument is NULL");
  return argument;
}

// Makes the failure of a fragment, a search or a rewrite that of the call.
template <typename Result>
Result succeeded(Result result) {
  if (result.failure != Failure::none) throw GrammarError(std::move(result.diagnostics));
  return result;
}

const coppice_options& or_defaults(const coppice_options* options);
std::string_view view_of(const void* data, std::size_t size);
std::optional<Node> from_c(const coppice_node& node) noexcept;

// From malloc, with a NUL after it.
char* copy_out(std::string_view bytes);

coppice_node to_c(const Node& node);
inline coppice_node to_c(const std::optional<Node>& node) {
  return node ? to_c(*node) : coppice_node{};
}
inline coppice_string to_c(std::string_view text) {
  return {text.empty() ? "" : text.data(), text.size()};
}
inline coppice_position to_c(Position position) {
  return {position.line, position.column};
}
inline coppice_range to_c(Range range) {
  return {range.start, range.end};
}
inline coppice_found to_c(const Match& match) {
  return {to_c(match.kind), match.start, match.end};
}
inline coppice_found to_c(const Capture& capture) {
  return {to_c(capture.name), capture.start, capture.end};
}
inline coppice_string to_c(const std::string& text) {
  return {text.data(), text.size()};
}
inline coppice_kind to_c(const Kind& kind) {
  return {to_c(kind.name), kind.is_named, kind.is_leaf, kind.fields.data(), kind.fields.size()};
}
coppice_diagnostic to_c(const Diagnostic& diagnostic);
coppice_comment to_c(const Comment& comment);

template <typename Item, typename Out>
std::size_t list_out(const std::vector<Item>& items, Out* out, std::size_t capacity) {
  for (std::size_t i = 0; i < std::min(items.size(), capacity); ++i) required(out)[i] = to_c(items[i]);
  return items.size();
}

}  // namespace coppice::c
