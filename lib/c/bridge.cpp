#include "c/bridge.hpp"

#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <new>
#include <string>
#include <type_traits>

namespace coppice::c {
namespace {

struct LastFailure {
  const char* text = "";
  std::string storage;
  std::vector<Diagnostic> diagnostics;
};
thread_local LastFailure last_failure;

// A Node begins with the pointer to its tree, so its first word is not zero.
using NodeBytes = std::array<unsigned char, sizeof(Node)>;
static_assert(sizeof(Node) <= sizeof(coppice_node) && std::is_trivially_copyable_v<Node>);

void describe_current_exception(LastFailure& failure) {
  try {
    throw;
  } catch (const GrammarError& error) {
    failure.diagnostics = error.diagnostics();
    failure.storage = error.what();
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    failure.storage = error.what();
  } catch (...) {
    failure.storage = "a callback threw an exception";
  }
}

}  // namespace

void record_failure() noexcept {
  last_failure.diagnostics.clear();
  try {
    describe_current_exception(last_failure);
    last_failure.text = last_failure.storage.c_str();
  } catch (...) {
    last_failure.text = "the system ran out of memory";
  }
}

const coppice_options& or_defaults(const coppice_options* options) {
  static const coppice_options defaults;
  return options != nullptr ? *options : defaults;
}

std::string_view view_of(const void* data, std::size_t size) {
  return size == 0 ? "" : std::string_view(static_cast<const char*>(required(data)), size);
}

std::optional<Node> from_c(const coppice_node& node) noexcept {
  NodeBytes bytes;
  std::memcpy(bytes.data(), &node, bytes.size());
  return node.opaque[0] != 0 ? std::optional(std::bit_cast<Node>(bytes)) : std::nullopt;
}

coppice_node to_c(const Node& node) {
  coppice_node packed{};
  std::memcpy(&packed, &node, sizeof node);
  return packed;
}

coppice_diagnostic to_c(const Diagnostic& diagnostic) {
  return {diagnostic.severity == Severity::error,
          to_c(diagnostic.position),
          diagnostic.start,
          diagnostic.end,
          to_c(diagnostic.path),
          to_c(diagnostic.message),
          to_c(diagnostic.excerpt)};
}

coppice_comment to_c(const Comment& comment) {
  return {to_c(comment.kind), to_c(comment.text), comment.start, comment.end};
}

char* copy_out(std::string_view bytes) {
  auto* copy = static_cast<char*>(std::malloc(bytes.size() + 1));
  if (copy == nullptr) throw std::bad_alloc();
  copy[bytes.copy(copy, bytes.size())] = '\0';
  return copy;
}

}  // namespace coppice::c

using namespace coppice::c;

const char* coppice_version() {
  return coppice::version().data();
}

const char* coppice_last_error() {
  return last_failure.text;
}

size_t coppice_last_diagnostics(coppice_diagnostic* out, size_t capacity) {
  return guarded([&] { return list_out(last_failure.diagnostics, out, capacity); });
}

void coppice_free(void* bytes) {
  std::free(bytes);
}
