#include "forest/walker.hpp"

#include <algorithm>

#include "support/index.hpp"

namespace coppice::internal {

Walker::Walker(const FlatTree& tree, const Vocabulary& vocabulary, const WalkOptions& options)
    : tree_(tree), vocabulary_(vocabulary), options_(options), lister_(tree) {
  if (tree.is_ambiguous() && options.choices == nullptr) sharing_.emplace(tree, vocabulary, options.repeat);
  choose_root();
}

void Walker::list_children(Child parent) {
  lister_.append(parent, pending_, [&](const Child& child) -> std::optional<Siblings> {
    if (tree_.nodes[child.index].type == kAmbiguityType) {
      if (options_.choices == nullptr) return std::nullopt;
      return siblings_under(tree_, options_.choices->choose(child.index));
    }
    if (sharing_ && sharing_->is_printed_once(child.index)) return std::nullopt;
    return siblings_under(tree_, child.index);
  });
}

// The root's children are listed here, once, since listing them makes choices.
void Walker::choose_root() {
  const Child root{.index = root_index(tree_)};
  list_children(root);
  bool shows = pending_.size() != 1;
  if (!shows) {
    const std::uint16_t type = tree_.nodes[pending_.front().index].type;
    const bool can_hold_comments = type > kRootType && !vocabulary_.types[type].leaf;
    shows = (sharing_ ? root_shows(tree_, vocabulary_) : is_anonymous(vocabulary_, type)) ||
            (!options_.comments.empty() && !can_hold_comments);
  }
  if (shows) {
    pending_.push_back(root);
  } else {
    pending_.front().field = 0;
  }
}

TextSpan Walker::span_of(std::uint32_t index) const {
  const FlatNode& node = tree_.nodes[index];
  const TextSpan span = node.type == kReferenceType ? sharing_->span(index) : TextSpan{node.start, node.end};
  return span.start < span.end ? span : TextSpan{cursor_, cursor_};
}

bool Walker::take_comment(std::uint32_t before, WalkStep& step) {
  if (comments_from_ >= before) return false;
  const auto comments = options_.comments;
  const auto found = std::partition_point(comments.begin(), comments.end(), [&](const FlatNode& comment) {
    return comment.start < comments_from_;
  });
  if (found == comments.end() || found->end > before) return false;
  step = {.kind = WalkStep::Kind::comment, .type = found->type, .span = {found->start, found->end}};
  comments_from_ = found->end;
  return true;
}

bool Walker::next(WalkStep& step) {
  const bool with_comments = !options_.comments.empty();
  while (!frames_.empty()) {
    const Frame frame = frames_.back();
    if (pending_.size() == frame.first_pending) {
      if (with_comments && frames_.size() == 1 && take_comment(UINT32_MAX, step)) return true;
      frames_.pop_back();
      move_to(frame.span.end);
      step = {};
      if (frame.shows) return true;
      continue;
    }
    if (frame.is_ambiguity) move_to(frame.span.start);
    const Child child = pending_.back();
    if (with_comments && take_comment(span_of(child.index).start, step)) return true;
    if (enter(child, step)) return true;
  }
  if (pending_.empty()) return false;
  const bool shows = enter(pending_.back(), step);
  comments_from_ = 0;  // those before the first leaf go into the root
  return shows || next(step);
}

// Takes a child off the stack. False if it does not show.
bool Walker::enter(Child child, WalkStep& step) {
  pending_.pop_back();
  const std::uint16_t type = tree_.nodes[child.index].type;
  step = {WalkStep::Kind::open, type, child.field, span_of(child.index), child.route};
  if (step.label != 0) labelled_spans_[step.label - 1] = step.span;
  if (is_leaf(vocabulary_, type)) {
    step.kind = WalkStep::Kind::leaf;
    move_to(step.span.end);
    return options_.anonymous_leaves || vocabulary_.types[type].named;
  }
  if (type == kReferenceType) {
    const auto [entry, is_new] = labels_.try_emplace(sharing_->original(child.index), size32(labels_) + 1);
    step.type = kReadingType;
    step.label = entry->second;
    if (!is_new) {
      step.kind = WalkStep::Kind::repeat;
      move_to(step.span.end);
      if (step.span.start < step.span.end) step.span = labelled_spans_[step.label - 1];
      return true;
    }
    labelled_spans_.push_back(step.span);
  }
  const bool is_root = child.index == root_index(tree_);
  const std::uint32_t first_pending = is_root ? 0 : size32(pending_);
  if (!is_root) list_children({.index = child.index});
  const bool shows = step.type != kReadingType || !dissolve(first_pending, step);
  frames_.push_back({first_pending, step.span, shows, type == kAmbiguityType});
  move_to(step.span.start);
  return shows;
}

// If a run of siblings shows as one node that can take over its label and field, hands them over.
bool Walker::dissolve(std::uint32_t first_pending, const WalkStep& run) {
  Child* only = nullptr;
  for (Child& child : std::span(pending_).subspan(first_pending)) {
    if (!options_.anonymous_leaves && is_anonymous(vocabulary_, tree_.nodes[child.index].type)) continue;
    if (only != nullptr) return false;
    only = &child;
  }
  if (only == nullptr) return false;
  if (run.label == 0) return true;
  if (only->field != 0 || tree_.nodes[only->index].type == kReferenceType) return false;
  only->field = run.field;
  only->route = run.label;
  return true;
}

}  // namespace coppice::internal
