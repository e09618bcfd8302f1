// The steps of a parse, for the other calls that take an input.
#pragma once

#include <memory>
#include <string_view>

#include "api/data.hpp"

namespace coppice::internal {

// Offsets are 32 bits wide, and one bit is kept to spare.
inline constexpr std::uint64_t kLargestInput = (std::uint64_t{1} << 31U) - 1;

// These give a tree that has only its text, or a failure.
std::shared_ptr<TreeData> decode_input(std::string_view bytes, const ParseOptions& options);
std::shared_ptr<TreeData> refuse_size(const ParseOptions& options, std::uint64_t size);
std::shared_ptr<TreeData> refuse_for_lack_of_memory(const ParseOptions& options);

inline JobOptions limits_of(const ParseOptions& options) {
  return {options.limits.memory, options.limits.work, options.cancel,
          std::min(options.limits.table, kLargestInput), options.poll ? &options.poll : nullptr};
}

inline JobOptions job_for(const GrammarData& grammar, const ParseOptions& options) {
  JobOptions job = limits_of(options);
  job.left_out = &grammar.left_out;
  return job;
}

// For a tree that has its grammar, and its text unless the outcome brings that.
void take_outcome(TreeData& tree, ParseOutcome outcome, const ParseOptions& options);

// Parses what `get_input` gives.
Tree parse_input(const std::shared_ptr<const GrammarData>& grammar, const ParseOptions& options,
                 auto get_input) {
  try {
    std::shared_ptr<TreeData> tree = get_input();
    tree->grammar = grammar;
    if (tree->failure == Failure::none)
      take_outcome(*tree, grammar->engine().parse(tree->source(), job_for(*grammar, options)), options);
    return Access::tree(std::move(tree));
  } catch (const std::bad_alloc&) {
    return Access::tree(refuse_for_lack_of_memory(options));
  }
}

}  // namespace coppice::internal
