// Writes a text with its matches replaced, those inside a captured phrase too.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "search/matcher.hpp"
#include "search/replacement.hpp"

namespace coppice::internal {

struct Rendering {
  // What a slot of a match came to, without its brackets. A hole that is used twice repeats the matches in
  // it.
  struct Filled {
    std::uint32_t match;
    std::uint32_t slot;
    TextSpan span;
  };

  struct Change {
    TextSpan old_span;
    TextSpan new_span;
  };

  std::string text;
  std::vector<Filled> filled;
  std::vector<Change> changes;  // one for each outermost match
};

// By match and slot, the brackets to put there, or null.
using Bracketing = std::vector<std::vector<const Brackets*>>;

class Renderer {
 public:
  // A match that only overlaps an earlier one is left out.
  Renderer(const FlatTree& tree, std::string_view text, const Kinds& kinds, const Replacement& replacement,
           const std::vector<FoundMatch>& matches, Budget& budget);

  Rendering render(const Bracketing& bracketing);

 private:
  // Old text to copy, with the matches in it from `next` on; or else a match, up to some slot.
  struct Task {
    bool is_match = false;
    TextSpan span{};
    std::uint32_t match = 0;
    std::uint32_t next = 0;
    std::uint32_t start = 0;  // in the new text
    std::uint32_t slot_start = 0;
    std::string old_indent{};
    std::string new_indent{};
  };

  void continue_copy();
  void continue_match(const Bracketing& bracketing);
  void copy(TextSpan span, const Task& task);
  void put_piece(std::string_view piece, const std::string& indent);
  void drop_separator_or_line(std::size_t start, std::string_view& following);
  [[nodiscard]] bool is_inside_leaf(std::uint32_t position) const;

  std::string_view text_;
  const Replacement& replacement_;
  const std::vector<FoundMatch>& matches_;
  Budget& budget_;
  std::vector<std::string> separators_;
  std::vector<TextSpan> tall_leaves_;  // whose lines may not move
  std::string_view line_end_;
  std::vector<Task> tasks_;
  Rendering out_;
};

}  // namespace coppice::internal
