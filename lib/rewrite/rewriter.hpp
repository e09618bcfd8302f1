// Replaces matches so that the new text has the tree that was meant: the old tree, with each match replaced
// by the replacement's tree, and each hole filled with what it captured.
//
// The grammar itself is asked. A draft of the new text is parsed and compared with that tree, so priorities,
// layout, and tokens that run together all count, and no language is known here.
#pragma once

#include <string>
#include <vector>

#include "coppice/edit.hpp"
#include "rewrite/draft_trial.hpp"

namespace coppice::internal {

struct RewriteJob {
  const FlatTree& tree;
  std::string_view text;
  Comments::List list_comments;
  ParseDraft parse;
};

struct RewriteOutcome {
  struct Refusal {
    TextSpan span;
    std::string obstacle;
  };

  std::size_t matches = 0;
  std::vector<Edit> edits{};
  std::vector<Refusal> left_alone{};
  std::vector<TextSpan> dropped_comments{};
};

// Throws LimitReached.
RewriteOutcome rewrite_matches(const RewriteJob& job, const Replacement& replacement, Budget& budget);

}  // namespace coppice::internal
