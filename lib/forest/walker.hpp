// Walks a FlatTree in text order as users see it, without recursion. Every printer reads from it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "forest/children.hpp"
#include "forest/choices.hpp"
#include "forest/sharing.hpp"

namespace coppice::internal {

struct WalkStep {
  enum class Kind : std::uint8_t {
    open,
    close,  // has no other member
    leaf,
    comment,
    repeat,  // stands for the earlier step that has the same label
  };
  Kind kind = Kind::close;
  std::uint16_t type = 0;
  std::uint16_t field = 0;
  TextSpan span{};
  std::uint32_t label = 0;  // from 1, on what is referred to again
};

struct WalkOptions {
  bool anonymous_leaves = false;
  std::span<const FlatNode> comments{};  // in text order; each comes between the siblings around it
  Sharing::Repeat repeat = Sharing::Repeat::small_ranges;
  Choices* choices = nullptr;  // if set, the walk is over one derivation and not the forest
};

// The number of steps over an ambiguous forest is linear in its size. A reading, or a shared range, is a
// node of type kReadingType unless it shows as just one node.
class Walker {
 public:
  // The tree must not be empty.
  Walker(const FlatTree& tree, const Vocabulary& vocabulary, const WalkOptions& options);

  // False at the end.
  bool next(WalkStep& step);

 private:
  struct Frame {
    std::uint32_t first_pending;
    TextSpan span;
    bool shows;
    bool is_ambiguity;
  };

  void list_children(Child parent);
  void choose_root();
  [[nodiscard]] TextSpan span_of(std::uint32_t index) const;
  bool take_comment(std::uint32_t before, WalkStep& step);
  bool enter(Child child, WalkStep& step);
  bool dissolve(std::uint32_t first_pending, const WalkStep& run);
  void move_to(std::uint32_t offset) { cursor_ = comments_from_ = offset; }

  const FlatTree& tree_;
  const Vocabulary& vocabulary_;
  WalkOptions options_;
  ChildLister lister_;
  std::optional<Sharing> sharing_;
  std::unordered_map<std::uint32_t, std::uint32_t> labels_;  // by original reference
  std::vector<TextSpan> labelled_spans_;  // of what each label went to, which may be a part of its range
  std::vector<Child> pending_;            // `route` holds a label to show
  std::vector<Frame> frames_;
  std::uint32_t cursor_ = 0;  // where a node without a leaf sits
  std::uint32_t comments_from_ = 0;
};

}  // namespace coppice::internal
