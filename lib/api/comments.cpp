// A tree's comments, and which node each belongs to.
#include <algorithm>

#include "api/data.hpp"

namespace coppice {
namespace {

constexpr std::string_view kBlanks = " \t\f\v\r\n";

bool has_line_break(std::string_view text) {
  return text.find_first_of("\r\n") != std::string_view::npos;
}

// The comments around a place that have only blanks between them.
class CommentRun {
 public:
  CommentRun(const internal::TreeData& tree, std::size_t offset) : text_(tree.stored.source()->text()) {
    const std::vector<Comment>& all = tree.comments();
    begin_ = end_ = std::ranges::lower_bound(all, offset, {}, &Comment::start);
    for (start_ = offset; begin_ != all.begin() && is_blank(begin_[-1].end, start_);)
      start_ = (--begin_)->start;
    for (stop_ = offset; end_ != all.end() && is_blank(stop_, end_->start);) stop_ = (end_++)->end;
    // A token that ends its line, such as a line break, is blank too.
    start_ = start_ == 0 ? 0 : text_.find_last_not_of(kBlanks, start_ - 1) + 1;
    stop_ = std::min(text_.find_first_not_of(kBlanks, stop_), text_.size());

    split_ = begin_;
    if (start_ == 0) return;
    std::size_t at = start_;
    for (; split_ != end_ && !has_line_break(between(at, split_->start)); ++split_) {
      at = split_->end;
      if (split_->text.ends_with('\n')) --at;
    }
    if (split_ == end_ && stop_ != text_.size() && !has_line_break(between(at, stop_))) split_ = begin_;
  }

  // Where the code before it ends.
  [[nodiscard]] std::size_t start() const { return start_; }
  // Those that end the line of that code, and the others.
  [[nodiscard]] std::vector<Comment> trailing() const { return {begin_, split_}; }
  [[nodiscard]] std::vector<Comment> leading() const { return {split_, end_}; }

 private:
  [[nodiscard]] std::string_view between(std::size_t start, std::size_t end) const {
    return text_.substr(start, end - start);
  }
  [[nodiscard]] bool is_blank(std::size_t start, std::size_t end) const {
    return between(start, end).find_first_not_of(kBlanks) == std::string_view::npos;
  }

  std::string_view text_;
  std::vector<Comment>::const_iterator begin_, split_, end_;
  std::size_t start_ = 0;
  std::size_t stop_ = 0;
};

}  // namespace

std::vector<internal::FlatNode> internal::list_comments(const TreeData& tree) {
  if (!tree.has_tree()) return {};
  return tree.grammar->engine().comments(*tree.stored.source(), tree.stored.flat());
}

const std::vector<Comment>& internal::TreeData::comments() const {
  return listed_comments.get([&] {
    const std::vector<FlatNode> leaves = list_comments(*this);
    auto list = std::make_unique<std::vector<coppice::Comment>>();
    list->reserve(leaves.size());
    for (const FlatNode& leaf : leaves)
      list->push_back(
          {vocabulary().types[leaf.type].kind, stored.text(leaf.start, leaf.end), leaf.start, leaf.end});
    return list;
  });
}

std::vector<Comment> Tree::comments() const {
  return data_->comments();
}

std::vector<Comment> Node::leading_comments() const {
  if (text().empty() || kBlanks.find(text().front()) != std::string_view::npos) return {};
  return CommentRun(*tree_, start()).leading();
}

std::vector<Comment> Node::trailing_comments() const {
  const CommentRun run(*tree_, end());
  return run.start() > start() ? run.trailing() : std::vector<Comment>();
}

}  // namespace coppice
