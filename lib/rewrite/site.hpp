// A match as the rewriter sees it: where the pattern's words lie in the outline, and the comments among them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "rewrite/replacement.hpp"
#include "search/matcher.hpp"

namespace coppice::internal {

// The comments of the old text, which are found when they are first needed.
class Comments {
 public:
  using List = std::function<std::vector<Comment>()>;

  explicit Comments(List list) : list_(std::move(list)) {}

  std::span<const Comment> in(TextSpan span);

 private:
  List list_;
  std::optional<std::vector<Comment>> all_;
};

// A comment, a directive, or other layout that is not blank.
struct Remark {
  TextSpan span;
  bool is_directive = false;
  bool starts_line = false;
  bool ends_line = false;
  std::uint32_t next_word = 0;  // of the outline
  std::uint32_t gap = 0;        // it goes before this word of the replacement
};

struct Site {
  struct Place {
    WordRange words{};           // empty if the match lacks this word of the pattern
    bool shares_before = false;  // as in Captured, but these words include what is shared
    bool shares_after = false;
  };

  TextSpan span;
  WordRange words;
  std::uint32_t phrase = kNone;  // the outermost of just these words, if there is one
  std::uint32_t parent = 0;
  std::vector<Place> places{};    // by word of the pattern
  std::vector<Remark> remarks{};  // those outside the captures that are used, by gap and then in text order
  std::vector<TextSpan> dropped_comments{};
  std::uint32_t last_byte = 0;        // past `span` if a comment at the end of its line goes with a capture
  bool is_deleted = false;            // no word takes its place
  std::string_view terminator = ";";  // or a line break, where that is a named leaf
  bool has_terminator = false;        // its parent is only this and one
  bool crosses_directive = false;
};

// Without the matches that only overlap an earlier one.
std::vector<Site> find_sites(const std::vector<FoundMatch>& matches, const Outline& outline,
                             const Replacement& replacement);

// Gives each remark of the site its place.
void place_remarks(Site& site, const Outline& outline, const Replacement& replacement, Comments& comments);

}  // namespace coppice::internal
