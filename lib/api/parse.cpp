// From an input's bytes to its Tree: reading, decoding, the engine, and the refusal at each limit.
#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include "api/input.hpp"
#include "coppice/grammar.hpp"
#include "text/decode.hpp"
#include "text/quote.hpp"
#include "text/read_bytes.hpp"

namespace coppice {
namespace internal {
namespace {

std::shared_ptr<TreeData> refuse_input(std::string path, Failure failure, std::string message) {
  auto tree = std::make_shared<TreeData>();
  tree->stored.set_text(std::make_shared<const Source>(path, ""));
  tree->failure = failure;
  Diagnostic& error = tree->diagnostics.emplace_back();
  error.path = std::move(path);
  error.message = std::move(message);
  return tree;
}

std::shared_ptr<TreeData> refuse_unreadable(const ParseOptions& options, int error) {
  return refuse_input(options.path, Failure::unreadable,
                      "cannot read this file: " + std::generic_category().message(error));
}

std::uint64_t input_limit(const ParseOptions& options) {
  return std::min(options.limits.input, kLargestInput);
}

std::shared_ptr<TreeData> take_decoded(Decoded decoded, std::size_t bytes, const ParseOptions& options) {
  if (decoded.source->text().size() > kLargestInput) return refuse_size(options, bytes);
  auto tree = std::make_shared<TreeData>();
  tree->stored.set_text(std::move(decoded.source));
  tree->encoding = std::move(decoded.encoding);
  tree->diagnostics = std::move(decoded.diagnostics);
  tree->failure = decoded.failed ? Failure::encoding : Failure::none;
  tree->strict = options.strict;
  tree->statistics.bytes = bytes;
  return tree;
}

// Plain UTF-8 stays in the block that it was read into.
std::shared_ptr<TreeData> read_input(const auto& input, const ParseOptions& options) {
  ReadBytes read = read_bytes(input, input_limit(options));
  if (read.error != 0) return refuse_unreadable(options, read.error);
  if (read.size > input_limit(options)) return refuse_size(options, read.size);
  return take_decoded(decode(options.path, std::move(read.bytes), {options.encoding, options.strict}),
                      read.size, options);
}

std::pair<Failure, std::string> explain_stop(LimitReached::Kind stop, const Limits& limits) {
  if (stop == LimitReached::Kind::memory) {
    return {Failure::memory_limit,
            fmt::format("the parse passed the memory limit of {}; raise it with --max-memory",
                        describe_size(limits.memory))};
  }
  if (stop == LimitReached::Kind::work) {
    return {
        Failure::work_limit,
        fmt::format("the parse passed the work limit of {} steps; raise it with --max-work", limits.work)};
  }
  if (stop == LimitReached::Kind::table) {
    return {Failure::table_limit,
            fmt::format("the grammar's parse table passed the limit of {}; raise it with --max-table",
                        describe_size(limits.table))};
  }
  return {Failure::cancelled, "the parse was cancelled"};
}

}  // namespace

std::shared_ptr<TreeData> refuse_size(const ParseOptions& options, std::uint64_t size) {
  return refuse_input(
      options.path, Failure::input_limit,
      size > options.limits.input
          ? fmt::format("the input is larger than the input limit of {}; raise it with --max-input",
                        describe_size(options.limits.input))
          : "the input is larger than 2 GiB, which is the most that --max-input can allow");
}

std::shared_ptr<TreeData> refuse_for_lack_of_memory(const ParseOptions& options) {
  return refuse_input(
      options.path, Failure::memory_limit,
      fmt::format("the system ran out of memory before the memory limit of {} (--max-memory) was reached",
                  describe_size(options.limits.memory)));
}

std::shared_ptr<TreeData> decode_input(std::string_view bytes, const ParseOptions& options) {
  if (bytes.size() > input_limit(options)) return refuse_size(options, bytes.size());
  return take_decoded(decode(options.path, bytes, {options.encoding, options.strict}), bytes.size(), options);
}

void take_outcome(TreeData& tree, ParseOutcome outcome, const ParseOptions& options) {
  if (outcome.source) tree.stored.set_text(std::move(outcome.source));
  if (outcome.chunks.size() != 0) {
    tree.stored.set_chunks(std::move(outcome.chunks), options.path);
  } else {
    tree.stored.set_nodes(std::move(outcome.tree));
  }
  tree.history = std::move(outcome.history);
  tree.replaced = std::move(outcome.replaced);
  tree.statistics.nodes = tree.stored.size();
  tree.statistics.forks = outcome.forks;
  tree.statistics.graph_forks = outcome.graph_regions;
  tree.statistics.reused_bytes = outcome.reused_bytes;
  if (outcome.stop) {
    report_limit(tree, *outcome.stop, outcome.stopped_at, options.limits);
  } else if (!outcome.errors.empty()) {
    tree.failure = Failure::syntax;
    tree.diagnostics.insert(tree.diagnostics.end(), outcome.errors.begin(), outcome.errors.end());
  }
}

void report_limit(TreeData& tree, LimitReached::Kind stop, std::size_t offset, const Limits& limits) {
  auto [failure, message] = explain_stop(stop, limits);
  tree.failure = failure;
  tree.diagnostics.push_back(tree.source().diagnostic(Severity::error, offset, offset, std::move(message)));
}

}  // namespace internal

Tree Tree::unreadable(std::string path, std::string message) {
  return Tree(internal::refuse_input(std::move(path), Failure::unreadable, std::move(message)));
}

Tree Grammar::parse(std::string_view bytes, const ParseOptions& options) const {
  return internal::parse_input(data_, options, [&] { return internal::decode_input(bytes, options); });
}

Tree Grammar::parse_stream(std::FILE* stream, const ParseOptions& options) const {
  return internal::parse_input(data_, options, [&] { return internal::read_input(stream, options); });
}

Tree Grammar::parse_file(const std::filesystem::path& path, const ParseOptions& options) const {
  ParseOptions named = options;
  if (named.path.empty()) named.path = path.string();
  return internal::parse_input(data_, named, [&] { return internal::read_input(path, named); });
}

}  // namespace coppice
